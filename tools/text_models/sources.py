"""The corpora and dictionaries that the models learn from, as their publishers hand them out."""

import csv
import gzip
import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from python_calamine import CalamineWorkbook

from tonemill.annotators.text.characters import FOREIGN
from tonemill.annotators.text.labelled import LabelledClause, LabelledWord
from tonemill.lexicons.dictionaries.entry import Readings
from tonemill.lexicons.languages import LANGUAGES, get_language
from tonemill.lexicons.romanized import read_syllable, scan

HAN = "[\u3007\u3400-\u9fff\U00020000-\U000323af]"
HAKKA_DIALECTS = [code for code, language in LANGUAGES.items() if language.family == "hak"]
_DIGITS = str.maketrans("0123456789", "〇一二三四五六七八九")
_IDIOM_LENGTH = 4
_QUOTES = "「」『』《》〈〉、"

Row = dict[str, str]


class Headword(NamedTuple):
    """A dictionary's entry. Its readings are in the dictionary's order."""

    text: str
    readings: list[Readings]
    neutral: tuple[int, ...] = ()
    classes: tuple[str, ...] = ()
    glosses: tuple[str, ...] = ()


class Translated(NamedTuple):
    """A sentence or phrase with its Mandarin, which is cut into words if the source does so."""

    clauses: list[LabelledClause]
    mandarin: str

    @property
    def keys(self) -> list[str]:
        return [key for clause in self.clauses for key in clause.keys]


def is_han_word(text: str) -> bool:
    return re.fullmatch(f"{HAN}+", text) is not None


def han_runs(text: str) -> list[str]:
    return re.findall(f"{HAN}+", unicodedata.normalize("NFC", text))


def as_tokens(word: str) -> str:
    """With a character for each token, roughly as the normalizer would leave it."""
    plain = unicodedata.normalize("NFKC", word).translate(_DIGITS)
    return "".join(re.findall(f"{HAN}|{FOREIGN}", re.sub("[A-Za-z]+", FOREIGN, plain)))


@dataclass(frozen=True)
class Sources:
    """Every source comes without the sentences of every gold set."""

    folder: Path

    def tagged(self, corpus: str) -> list[tuple[Row, LabelledClause]]:
        """`cmn-sinica` or `nan-taicorp`."""
        clauses = []
        for row in self._rows(f"{corpus}/train.tsv.gz", delimiter="\t"):
            pairs = zip(row["words"].split(), row["pos"].split(), strict=True)
            words = tuple(LabelledWord(key, tag) for w, tag in pairs if (key := as_tokens(w)))
            if words and (clause := LabelledClause(words)).text not in self._gold:
                clauses.append((row, clause))
        return clauses

    @cached_property
    def moe_examples(self) -> list[Translated]:
        rows = (r for r in self._rows("nan-moe/例句.csv") if as_tokens(r["例句"]) not in self._gold)
        examples = (Translated(_paired(r["例句"], r["例句標音"]), r["華語翻譯"]) for r in rows)
        return [example for example in examples if example.clauses]

    @cached_property
    def moe_headwords(self) -> list[Headword]:
        names = {row["詞性代號"]: row["正確"] for row in self._rows("nan-moe/釋義.詞性對照.csv")}
        classes, glosses, others = defaultdict(list), defaultdict(list), defaultdict(list)
        for row in self._rows("nan-moe/釋義.csv"):
            classes[row["主編碼"]].append(names.get(row["詞性代號"], "不標示"))
            glosses[row["主編碼"]] += _short_glosses(row["釋義"].partition("。")[0])
        for row in self._rows("nan-moe/又音.csv"):
            others[row["主編碼"]] += row["又音"].split("/")
        headwords = []
        for row in self._rows("nan-moe/詞目總檔.csv"):
            code, kind = row["主編碼"], int(row["屬性"])
            # Kinds 13 to 21 are the appendices of places, and 22 that of surnames.
            appendix = ["地"] if 13 <= kind <= 21 else ["姓"] if kind == 22 else []
            word_classes = [name for name in classes[code] + appendix if name != "不標示"]
            headword = _taigi_headword(row["詞目"], row["音讀"].split("/") + others[code])
            if is_han_word(headword.text) and kind != 12:
                headwords.append(
                    headword._replace(
                        classes=tuple(dict.fromkeys(word_classes)), glosses=tuple(glosses[code])
                    )
                )
        return self._without_gold(headwords)

    @cached_property
    def moe_accents(self) -> list[tuple[str, list[str], list[str]]]:
        """Characters with their readings in the south (Kaohsiung, Tainan) and in Taipei."""

        def readings(*cells: str) -> list[str]:
            written = (form.strip() for cell in cells for form in cell.split(";"))
            return [reading for form in written if (reading := taigi_reading(form))]

        return [
            (row["字目"][0], readings(row["高雄"], row["臺南"]), readings(row["臺北"]))
            for row in self._rows("nan-moe/語音方言差.csv")
        ]

    @cached_property
    def taihoa(self) -> list[Headword]:
        """Its words and their readings, which are all that it is licensed for."""
        return self._without_gold(
            _taigi_headword(row["台語漢字"], [row["台語羅馬字"], row["台語羅馬字2"]])
            for row in self._rows("nan-taihoa/Taihoa.csv.gz")
        )

    @cached_property
    def itaigi(self) -> list[Headword]:
        return self._without_gold(
            _taigi_headword(row["HanLoTaibunKip"], row["KipUnicode"].split("/"))._replace(
                glosses=tuple(_short_glosses(row["HoaBun"]))
            )
            for row in self._rows("nan-chhoetaigi/ChhoeTaigi_iTaigiHoataiTuichiautian.csv")
        )

    @cached_property
    def icorpus(self) -> list[Translated]:
        names = ("自動標人工改漢字", "自動標人工改音標", "斷詞華語")
        files = (self._lines(f"nan-icorpus/{name}.txt.gz") for name in names)
        distinct = dict.fromkeys(zip(*files, strict=True))
        lines = (line for line in distinct if as_tokens(line[0]) not in self._gold)
        return [Translated(_spaced(han, spelled), mandarin) for han, spelled, mandarin in lines]

    @cached_property
    def hakka_entries(self) -> list[Row]:
        (path,) = (self.folder / "text/hak-moe").glob("*.ods")
        header, *rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
        return [dict(zip(map(str, header), map(str, row), strict=True)) for row in rows]

    def hakka_headword(self, entry: Row, lang: str = "hak-sixian") -> Headword:
        text = entry["詞目"].strip("【】")
        cell = entry[f"{get_language(lang).chinese_name}腔音讀"]
        forms = (re.findall("[a-z]+[0-9]+", line) for line in cell.split("\n"))
        return Headword(
            text,
            [tuple(form) for form in forms if len(form) == len(text)],
            classes=tuple(entry["詞性"].split()),
            glosses=tuple(_short_glosses(entry["對應國語"])),
        )

    def hakka_examples(self, entry: Row) -> list[tuple[str, str]]:
        """An entry's example sentences, each with its Mandarin."""
        examples = "\n".join(re.findall("例：(.*)", entry["釋義"]))
        found = re.findall(r"([^（）\n]+)（([^）]{2,})）", examples)
        return [(hakka, cmn) for hakka, cmn in found if as_tokens(hakka) not in self._gold]

    def hakka_function_words(self) -> list[tuple[str, list[str]]]:
        rows = self._rows("../inventories/hak-function-words.tsv", delimiter="\t")
        return [(row["word"], row["tags"].split()) for row in rows]

    def mandarin_prose(self) -> Iterator[str]:
        """Definitions, translations and news, without regard to any spaces in them."""
        yield from (example.mandarin for example in self.moe_examples)
        yield from (row["釋義"] for row in self._rows("nan-moe/釋義.csv"))
        yield from (line.mandarin.replace(" ", "") for line in self.icorpus)
        for entry in self.hakka_entries:
            yield re.sub("例[：如].*", "", entry["釋義"])
            yield from (mandarin for _, mandarin in self.hakka_examples(entry))

    @cached_property
    def _gold(self) -> frozenset[str]:
        files = (path.read_text("utf-8") for path in self.folder.glob("gold/*.jsonl"))
        lines = (line for text in files for line in text.split("\n") if line)
        return frozenset(as_tokens(json.loads(line)["text"]) for line in lines)

    def _without_gold(self, headwords: Iterable[Headword]) -> list[Headword]:
        """A proverb is a sentence too. A shorter headword is a word, whoever said it alone."""
        return [h for h in headwords if len(h.text) < _IDIOM_LENGTH or h.text not in self._gold]

    def _lines(self, name: str) -> list[str]:
        data = (self.folder / "text" / name).read_bytes()
        text = (gzip.decompress(data) if name.endswith(".gz") else data).decode("utf-8-sig")
        return unicodedata.normalize("NFC", text).removesuffix("\n").split("\n")

    def _rows(self, name: str, delimiter: str = ",") -> Iterator[Row]:
        quoting = csv.QUOTE_MINIMAL if delimiter == "," else csv.QUOTE_NONE
        return csv.DictReader(self._lines(name), restval="", delimiter=delimiter, quoting=quoting)


@cache
def taigi_reading(written: str) -> str | None:
    piece = read_syllable(written, get_language("nan")) if written else None
    return str(piece.syllable) if piece and piece.syllable else None


def _short_glosses(text: str) -> list[str]:
    parts = (part.strip() for part in re.split("[、；;，,。\n]", re.sub(r"\d\.", "、", text)))
    return [part for part in parts if is_han_word(part) and len(part) <= 4]


def _taigi_headword(text: str, forms: list[str]) -> Headword:
    readings = []
    for form in forms:
        syllables = [taigi_reading(written) for written in re.findall(r"[^-\s]+", form)]
        if len(syllables) == len(text) and all(syllables):
            readings.append(tuple(filter(None, syllables)))
    stressed, dashes, _ = forms[0].partition("--")
    first_neutral = len(re.findall(r"[^-\s]+", stressed)) if dashes else len(text)
    return Headword(text, readings, tuple(range(first_neutral, len(text))))


def _paired(han: str, romanized: str) -> list[LabelledClause]:
    """Words as the hyphens make them. A neutral tail (`--`) is a word of its own."""
    pieces = list(scan(romanized, get_language("nan")))
    characters = re.findall(f"({HAN})([^\\w]*)", han)
    if len(pieces) != len(characters) or not all(piece.syllable for piece in pieces):
        return []
    clauses, words, start = [], [], 0
    for stop, (piece, (_, marks)) in enumerate(zip(pieces, characters, strict=True), 1):
        last = stop == len(pieces)
        if not last and romanized[piece.end : pieces[stop].start] == "-":
            continue
        key = "".join(character for character, _ in characters[start:stop])
        readings = tuple(str(p.syllable) for p in pieces[start:stop])
        neutral = tuple(i for i, p in enumerate(pieces[start:stop]) if p.neutral)
        words.append(LabelledWord(key, None, readings, neutral))
        start = stop
        if (mark := marks.strip(f"{_QUOTES} ")) or last:
            clauses.append(LabelledClause(tuple(words), mark[:1]))
            words = []
    return clauses


def _spaced(han: str, spelled: str) -> list[LabelledClause]:
    """A line of iCorpus, which is one clause."""
    if len(han.split()) != len(spelled.split()):
        return []
    words = []
    for text, written in zip(han.split(), spelled.split(), strict=True):
        if key := as_tokens(text):
            readings = _taigi_headword(key, [written]).readings if key == text else []
            words.append(LabelledWord(key, None, readings[0] if readings else None))
    return [LabelledClause(tuple(words), "，")] if words else []
