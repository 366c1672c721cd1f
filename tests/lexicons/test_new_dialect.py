"""A dialect that exists only in `lexicons/` works in every command on text."""

import pytest

import tonemill
from tonemill.lexicons.families.hakka import _dialect
from tonemill.lexicons.languages import LANGUAGES, find_language
from tonemill.lexicons.sandhi.hakka import CHANGES, Change
from tonemill.pipelines.jobs.coverage import text_coverage
from tonemill.pipelines.lexicon_import.output import import_to_sheet

CODE = "hak-yongding"


@pytest.fixture(autouse=True)
def dialect(monkeypatch):
    language = _dialect(
        CODE,
        "Yongding Hakka",
        "永定",
        open_tones="55 33+ 53ˋ 11ˇ",
        checked_tones="5 2ˋ",
        categories="1=33 2=53 3=11 4=2 5=55 7=11 8=5",
    )
    monkeypatch.setitem(LANGUAGES, CODE, language)
    monkeypatch.setitem(CHANGES, CODE, (Change("33", "11"),))


def test_it_is_converted_and_known_by_its_names():
    assert tonemill.convert("tien+ shuiˋ", lang=CODE, to="pinyin-value") == "tien33 shui53"
    assert find_language("永定腔").code == CODE


def test_its_words_are_imported_annotated_and_counted(tmp_path):
    published, sheet, text = tmp_path / "moe.csv", tmp_path / "words.csv", tmp_path / "text.txt"
    published.write_text("詞目,四縣腔音讀,永定腔音讀\n天光,tien24 gong24,tien33 gong33\n", "utf-8")
    import_to_sheet([published], CODE, sheet, None)
    (word,) = tonemill.annotate("天光", lang=CODE, lexicons=[sheet])
    assert [syllable.surface for syllable in word.syllables] == ["tien11", "gong33"]
    text.write_text("天光，3隻雞，tienkong", "utf-8")
    assert "雞" in [word.word for word in text_coverage(text, CODE, [sheet]).unknown]
