"""A text with the romanization that its manifest gives."""

import csv

import pytest


def codes(result):
    return [finding.code for finding in result.findings]


def test_the_romanization_gives_readings_words_and_neutral_tones(normalize):
    result = normalize("多謝你，銀行！", "To-siā--lí ,  gûn- hâng!")
    syllables = [token for token in result.tokens if token.kind == "syllable"]
    assert [t.reading for t in syllables] == ["to1", "sia7", "li2", "gun5", "hang5"]
    assert {t.reading_source for t in syllables} == {"given"}
    assert [t.juncture for t in syllables] == ["open", "joined", "split", "open", "joined"]
    assert [t.neutral for t in syllables] == [False, False, True, False, False]
    assert codes(result) == []


@pytest.mark.parametrize(
    ("romanization", "readings", "said"),
    [
        ("Guá khì Tâi-pak", "gua2 欲 khi3 tai5 pak4", "lacks a syllable for '欲'"),
        ("Guá beh khì Tâi", "gua2 beh4 khi3 tai5 北", "lacks a syllable for '北'"),
        ("Guá mā beh khì Tâi-pak", "gua2 beh4 khi3 tai5 pak4", "the text lacks 'mā'"),
        ("beh khì Tâi-pak--lah", "我 beh4 khi3 tai5 pak4", "the text lacks 'lah'"),
    ],
)
def test_a_missing_or_extra_syllable_costs_only_itself(
    normalize, read, romanization, readings, said
):
    assert read("我欲去臺北", romanization) == readings
    (finding,) = normalize("我欲去臺北", romanization).findings
    assert finding.code == "romanization_mismatch" and said in finding.message


def test_a_long_text_finds_its_way_back_after_a_missing_sentence(read):
    sentences = [("我欲去臺北。", "Guá beh khì Tâi-pak."), ("伊食飽矣。", "I tsia̍h-pá--ah.")] * 40
    text, romanization = ("".join(side) for side in zip(*sentences, strict=True))
    found = read("天氣真好逐家攏誠歡喜。" + text, romanization)
    assert found == "天 氣 真 好 逐 家 攏 誠 歡 喜 。 " + read(text, romanization)


def test_another_rows_romanization_is_flagged(normalize):
    (finding,) = normalize("我欲去臺北", "Thinn-khì tsin hó lah").findings
    assert finding.code == "romanization_mismatch"


def test_an_unlisted_reading_is_used_and_noted(normalize):
    result = normalize("我欲去臺北", "Guá ài khì Tâi-pak")
    assert result.tokens[1].reading == "ai3"
    assert [finding.severity for finding in result.findings] == ["info"]


def test_an_illegal_syllable_leaves_its_character_to_the_lexicon(normalize, read):
    assert read("食飯", "tsiagh8-png7") == "食 png7"
    assert codes(normalize("食飯", "tsiagh8-png7")) == ["illegal_syllable"]


def test_numbers_and_foreign_words_are_said_as_given(normalize, read):
    assert normalize("150箍", "pah-gōo khoo").text == "百五箍"
    assert read("有47歲", "ū 47 huè") == "u7 si3 tsap8 tshit4 hue3"
    assert read("用Google查", "iōng gu-go tshâ") == "iong7 gu1 go1 tsha5"
    assert normalize("用Google查", "iōng gu-go tshâ").text == "用Google查"
    assert read("用Google查", "iōng Google tshâ") == "iong7 Google tsha5"


def test_a_romanization_without_tones_takes_the_dictionarys(read):
    assert read("行路去銀行", "kiann-loo khi gun-hang") == "kiann5 loo7 khi3 gun5 hang5"


def test_a_variant_is_replaced_only_if_it_is_read_so(normalize):
    assert normalize("伊卜去", "i beh khì").text == "伊欲去"
    assert normalize("伊卜去", "i pok khì").text == "伊卜去"


def test_spoken_tones_are_kept_beside_citation_readings(normalize):
    said = "yi2 ge5 yu2 fa3 wanr1 er2 tong2"
    result = normalize("一个语法弯儿儿童", said, lang="cmn", given_tones="spoken")
    assert [(t.text, t.reading, t.given_tone) for t in result.tokens] == [
        *(("一", "yi1", "2"), ("个", "ge4", "0"), ("语", "yu3", "2"), ("法", "fa3", "3")),
        *(("弯儿", "wanr1", "1"), ("儿", "er2", "2"), ("童", "tong2", "2")),
    ]
    assert codes(result) == []


@pytest.mark.parametrize("said", ["tsiah3-png7", "tsia3-png7", "tsiàh-pn̄g"])
def test_a_spoken_form_need_not_be_a_legal_syllable(normalize, said):
    result = normalize("食飯", said, given_tones="spoken")
    assert [(t.reading, t.given_tone) for t in result.tokens] == [("tsiah8", "3"), ("png7", "7")]
    assert codes(result) == []


def test_a_mandarin_span_takes_no_hakka_reading(normalize):
    result = normalize("讀《小說》", "tug5 xiao3 shuo1", lang="hak-sixian", mandarin_spans=True)
    assert [token.reading for token in result.tokens if token.reading] == ["tug5"]
    assert codes(result) == []


@pytest.mark.parametrize(
    ("corpus", "lang", "tones"),
    [
        ("taigi-lanlai", "nan", "citation"),
        ("hakka-sixian-words", "hak-sixian", "citation"),
        ("mandarin-csmsc", "cmn", "spoken"),
    ],
)
def test_real_manifests_pair_without_a_warning(normalize, shared, corpus, lang, tones):
    with (shared / "speech" / corpus / "manifest.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for row in rows:
        result = normalize(row["text"], row["romanization"], lang=lang, given_tones=tones)
        assert {finding.severity for finding in result.findings} <= {"info"}, row
        assert all(token.reading for token in result.tokens if token.kind == "syllable"), row
