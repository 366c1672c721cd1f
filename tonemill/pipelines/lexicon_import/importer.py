"""Read dictionaries, merge their entries, and account for all that is left out."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from msgspec.structs import replace

from tonemill.lexicons.dictionaries.entry import Entry, Readings
from tonemill.lexicons.dictionaries.variants import is_private_use, variants_of
from tonemill.lexicons.language import Language
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.lexicon_import.entries import to_entry, words_used
from tonemill.pipelines.lexicon_import.formats import read_table
from tonemill.pipelines.lexicon_import.listings import (
    OTHER_LANGUAGE,
    Example,
    Format,
    Item,
    Listing,
    Refusal,
    Respelling,
    Table,
)
from tonemill.pipelines.readers.sheets import Record
from tonemill.schemas.errors import UsageError


@dataclass
class Account:
    """What became of one file."""

    path: Path
    source: str
    new: int = 0
    merged: int = 0
    """Entries that an earlier row or file already had."""
    respellings: int = 0
    examples: int = 0
    refusals: list[Refusal] = field(default_factory=list)


@dataclass(frozen=True)
class Imported:
    entries: list[Entry]
    respellings: dict[str, str]
    accounts: list[Account]


def import_lexicons(paths: Sequence[Path], lang: str, encoding: str | None = None) -> Imported:
    """A word's entries keep the order of the files, and of the rows in them."""
    language = get_language(lang)
    if language.family == "phones":
        raise UsageError(
            "The language 'phones' has no lexicon: its transcripts are phones already."
        )
    files = [(path, *read_table(path, language, encoding)) for path in dict.fromkeys(paths)]
    by_format: dict[Format, list[Record]] = {}
    for _, known, records in files:
        by_format.setdefault(known, records)
    items = [_items(known, Table(p, language, records, by_format)) for p, known, records in files]
    merger = _Merger(language, (item for listed in items for item in listed))
    accounts = [
        merger.add(Account(path, known.source or path.name), listed, known.scheme)
        for (path, known, _), listed in zip(files, items, strict=True)
    ]
    return Imported(merger.entries(), merger.respellings, accounts)


def _items(known: Format, table: Table) -> list[Item]:
    if re.fullmatch(known.languages, table.language.code):
        return list(known.read(table))
    return [Refusal(None, "", "", OTHER_LANGUAGE, f"it has no {table.language.name}")]


class _Merger:
    def __init__(self, language: Language, items: Iterable[Item]) -> None:
        self._language = language
        self._entries: dict[tuple[str, Readings], Entry] = {}
        self._uses: Counter[tuple[str, Readings]] = Counter()
        # A table of private-use characters serves the files that come before it too.
        self.respellings = {i.variant: i.standard for i in items if isinstance(i, Respelling)}
        known = variants_of(language.code).private_use | self.respellings
        self._characters = {
            ord(old): new for old, new in known.items() if len(old) == 1 and is_private_use(old)
        }

    def add(self, account: Account, items: Iterable[Item], scheme: str) -> Account:
        for item in items:
            match item:
                case Listing():
                    self._enter(item, account, scheme)
                case Example():
                    account.examples += 1
                    self._uses.update(words_used(item, self._language, scheme))
                case Respelling():
                    account.respellings += 1
                case Refusal():
                    account.refusals.append(item)
        return account

    def entries(self) -> list[Entry]:
        return [replace(e, count=e.count + self._uses[key]) for key, e in self._entries.items()]

    def _enter(self, listing: Listing, account: Account, scheme: str) -> None:
        entry = to_entry(listing, self._language, scheme, account.source, self._characters)
        if isinstance(entry, Refusal):
            account.refusals.append(entry)
            return
        key = entry.word, entry.readings
        if earlier := self._entries.get(key):
            account.merged += 1
            entry = _merged(earlier, entry)
        else:
            account.new += 1
        self._entries[key] = entry


def _merged(earlier: Entry, later: Entry) -> Entry:
    return replace(
        earlier,
        source="; ".join(dict.fromkeys([*earlier.source.split("; "), later.source])),
        count=earlier.count + later.count,
        tags=tuple(dict.fromkeys(earlier.tags + later.tags)),
        glosses=tuple(dict.fromkeys(earlier.glosses + later.glosses)),
    )
