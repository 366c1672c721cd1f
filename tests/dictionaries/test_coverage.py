import csv
import json

import pandas as pd
import pytest
from click.testing import CliRunner

from tonemill.cli.commands.coverage import command
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.pipelines.jobs.annotate import annotate
from tonemill.reports.coverage.summary import summarize
from tonemill.reports.coverage.tally import Tally, tally_tables
from tonemill.schemas.errors import UsageError
from tonemill.schemas.words import SpokenSyllable, Word


def word(text, readings, source="lexicon", listed=True, **more):
    syllables = tuple(SpokenSyllable("", reading, source) for reading in readings)
    return Word(text, 0, len(text), syllables, in_lexicon=listed, **more)


def coverage_of(*utterances):
    tally = Tally()
    for words in utterances:
        part = Tally()
        part.add("nan", "".join(word.text for word in words), words)
        tally += part
    return summarize(tally, builtin_lexicon)


def run(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)


def test_unknown_words_are_counted_and_come_with_a_proposal():
    known, unread = word("我", ["gua2"]), word("龘", [None], listed=False)
    coined = word("電火蟻", ["tian7", "hue2", "hia7"], "guess", listed=False)
    coverage = coverage_of([known, unread, coined], [coined])
    assert (coverage.tokens, coverage.types) == (4, 3)
    assert (coverage.token_coverage, coverage.type_coverage) == pytest.approx((1 / 4, 1 / 3))
    assert [(u.word, u.count, u.proposed, u.example) for u in coverage.unknown] == [
        ("電火蟻", 2, "tian7-hue2-hia7", "我龘電火蟻"),
        ("龘", 1, None, "我龘電火蟻"),
    ]


def test_numbers_and_romanized_words_are_no_unknown_words():
    number = word("四十七", ["si3", "tsap8", "tshit4"], "number", listed=False)
    assert coverage_of([number, word("tī", ["ti7"], "spelling", listed=False)]).unknown == []


def test_a_mandarin_word_is_known_if_its_characters_leave_no_choice():
    words = [word(text, ["x", "x"], listed=False, lang="cmn") for text in ("湖粮", "湖行")]
    assert [found.word for found in coverage_of(words).unknown] == ["湖行"]


def test_only_a_reading_left_to_tonemill_is_ambiguous():
    (found,) = coverage_of([word("行", ["kiann5"]), word("行", ["hang5"], "given")]).ambiguous
    assert (found.word, found.count) == ("行", 1)
    assert (found.readings["kiann5"], found.readings["hang5"]) == (1, 0)


def test_lacking_sounds_and_tone_pairs():
    words = [word("食飯", ["tsiah8", "png7"], punctuation_after="，"), word("好", ["ho2"])]
    sounds = coverage_of(words).sounds["nan"]
    assert sounds.initials.total == 17 and len(sounds.initials.missing) == 14
    assert "ng" not in sounds.finals.missing and "ang" in sounds.finals.missing
    assert sounds.syllables.total - len(sounds.syllables.missing) == 3
    assert sounds.tone_pairs.total - len(sounds.tone_pairs.missing) == 1
    assert "8+7" not in sounds.tone_pairs.missing


def test_tables_count_like_words():
    utterances = pd.DataFrame(
        {"utterance_id": ["u", "empty"], "lang": "nan", "text_raw": ["龘", ""]}
    )
    row = {"utterance_id": "u", "word_index": 0, "text": "龘"}
    more = {"char_start": 0, "char_end": 1, "in_lexicon": False, "lang": "nan"}
    words = pd.DataFrame([row | more | {"punctuation_after": float("nan")}])
    syllables = pd.DataFrame([row | {"reading": float("nan"), "reading_source": None}])
    direct = Tally()
    direct.add("nan", "龘", [word("龘", [None], None, listed=False)])
    assert tally_tables(utterances, words, syllables) == direct


def test_the_sheet_is_filled_in_and_passed_back(tmp_path):
    text, sheet = tmp_path / "text.txt", tmp_path / "unknown.csv"
    text.write_text("我用Google。\n=龘，龘\n", "utf-8")
    assert "Unknown words: 2" in run(text, "--lang", "nan", "--unknown", sheet).stdout
    run(text, "--lang", "nan", "--unknown", sheet, "--lexicon", sheet)  # Still blank.

    header, *rows = csv.reader(sheet.read_text("utf-8-sig").splitlines())
    assert next((row[0], row[header.index("example")]) for row in rows) == ("龘", "'=龘，龘")
    for row, reading in zip(rows, ["ta̍p", "gu-go"], strict=True):
        row[header.index("reading")] = reading
    with sheet.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *rows])

    after = json.loads(run(text, "--lang", "nan", "--lexicon", sheet, "--json").stdout)
    assert (after["token_coverage"], after["unknown"]) == (1, [])
    assert annotate("龘", lang="nan", lexicons=[sheet])[0].syllables[0].reading == "tap8"
    with pytest.raises(UsageError, match="may hold your work"):
        run(text, "--lang", "nan", "--unknown", sheet)


def test_a_file_needs_its_language_and_may_be_empty(tmp_path):
    (tmp_path / "empty.txt").touch()
    with pytest.raises(UsageError, match="--lang"):
        run(tmp_path / "empty.txt")
    found = json.loads(run(tmp_path / "empty.txt", "--lang", "cmn", "--json").stdout)
    assert (found["tokens"], found["token_coverage"]) == (0, None)


def test_a_project_counts_every_word_of_its_table(demo_project):
    found = json.loads(run(demo_project, "--json").stdout)
    assert found["tokens"] == len(pd.read_parquet(demo_project / "tables/words.parquet"))
    assert 0.5 < found["token_coverage"] <= 1 and list(found["sounds"]) == ["hak-sixian"]
