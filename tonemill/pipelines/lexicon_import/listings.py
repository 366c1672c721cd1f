"""What the readers of all formats have in common."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from tonemill.lexicons.language import Language
from tonemill.lexicons.romanized import AUTO
from tonemill.pipelines.readers.sheets import Record
from tonemill.pipelines.user_lexicons.rows import parts

OTHER_LANGUAGE = "another language or dialect"
"""The reason for which a whole file is set aside."""

_WORD_CLASSES = {
    "名": "Na",
    "動": "VA VC",
    "形": "VH",
    "副": "D",
    "代": "Nh",
    "數": "Neu",
    "量": "Nf",
    "時": "Nd",
    "位": "Ncd",
    "介": "P",
    "連": "Caa Cbb",
    "助": "T",
    "嘆": "I",
}
"""The commonest CKIP tags of each class of school grammar."""


class Listing(NamedTuple):
    """One word with one reading, as its file spells them."""

    line: int
    word: str
    reading: str
    tags: tuple[str, ...] = ()
    glosses: tuple[str, ...] = ()
    uses: int = 0


class Example(NamedTuple):
    """A sentence with its romanization. It adds no word, but tells which readings are in use."""

    text: str
    reading: str


class Respelling(NamedTuple):
    variant: str
    standard: str


class Refusal(NamedTuple):
    """Something that is left out. `reason` is one of few, and `detail` is this case's own."""

    line: int | None
    word: str
    reading: str
    reason: str
    detail: str = ""


Item = Listing | Example | Respelling | Refusal


@dataclass(frozen=True)
class Table:
    """An input file, read, with what its reader may need of the others."""

    path: Path
    language: Language
    records: Sequence[Record]
    others: dict["Format", list[Record]] = field(default_factory=dict)


Reader = Callable[[Table], Iterable[Item]]


@dataclass(frozen=True)
class Format:
    source: str
    """What the sheet credits its entries to. Empty for the file's own name."""
    columns: tuple[str, ...]
    """A header with all of these is of this format."""
    languages: str
    """A pattern for the codes of the languages that it holds."""
    read: Reader
    scheme: str = AUTO


def glosses(cell: str) -> tuple[str, ...]:
    return tuple(parts(cell, ";；、,，。/\n"))


def class_tags(cell: str) -> tuple[str, ...]:
    """CKIP tags for `名`, `動詞` or `數/量詞`."""
    return tuple(tag for name in cell for tag in _WORD_CLASSES.get(name, "").split())


def by_accent(readings: list[str], language: Language) -> list[str]:
    """Taigi dictionaries write the southern reading before the slash, and the northern after."""
    return readings[::-1] if language.code == "nan-north" else readings


def each_reading(listing: Listing, readings: Iterable[str]) -> Iterator[Listing]:
    """A word without any reading is listed once all the same, to be refused in its turn."""
    for index, reading in enumerate(list(readings) or [""]):
        yield listing._replace(reading=reading, uses=0 if index else listing.uses)
