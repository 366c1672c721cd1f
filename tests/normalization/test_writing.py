"""Scripts, typing habits and variant spellings."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tonemill.lexicons.languages import get_language


@pytest.mark.parametrize(
    ("written", "readings"),
    [
        ("hue- hn̂g", "hue1 hng5"),
        ("pîng\u2011iú tsia̍h－pá", "ping5 iu2 tsiah8 pa2"),
        ("ｔｓｉａｈ８－ｐｎｇ７", "tsiah8 png7"),
        ("tian7nau2 hak8hau7", "tian7 nau2 hak8 hau7"),
        ("Tâioân", "tai5 uan5"),
        ("Tâi\u2212pak", "tai5 pak4"),
        ("ta\u0302io\u0302ng", "tai5 ong5"),
        ("etang", "e7 tang3"),
        ("tai-oan", "tai5 uan5"),
        ("goa beh khi hak-hau", "gua2 beh4 khi3 hak8 hau7"),
        ("i kap in", "i1 kap4 in1"),
        ("Tâi'oânlâng", "tai5 uan5 lang5"),
        ("haksing'etang", "hak8 sing1 e7 tang3"),
        ("我beh買chúi-kó", "我 beh4 買 tsui2 ko2"),
        ("siaN2 hou7 chhit", "siann2 hoo7 tshit4"),
        ("tsau2-khi0", "tsau2 khi3"),
        ("匏(pû)仔", "pu5 仔"),
        ("匏(pu)仔", "pu5 仔"),
        ("去台北市(Tâi-pak-tshī)", "去 tai5 pak4 tshi7"),
        ("去銀行（gûn-hâng）領錢", "去 gun5 hang5 領 錢"),
        ("我欲去。（Guá bueh khì. | Guá beh khì.）", "gua2 bueh4 khi3 。"),
    ],
)
def test_romanized_syllables_are_read(read, written, readings):
    assert read(written) == readings


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("phoe信", "批信"),
        ("寫phoe 信", "寫批信"),
        ("台灣儂", "台灣人"),
        ("儂客佇臺北", "人客佇臺北"),
        ("卡早的卡車", "較早的卡車"),
        ("囝仔", "囡仔"),
        ("勿會曉", "袂曉"),
        ("因爲", "因為"),
        ("\ue701佇學校", "𪜶佇學校"),
        ("⿰亻因來矣", "𪜶來矣"),
        ("\uf967\u2f08\ufe00", "不人"),
        ("食\u200b飯\u3000\u3000ＯＫ", "食飯 OK"),
        ("人々", "人人"),
        ("好々々", "好好好"),
        ("3々", "三三"),
        ("勿etang", "袂當"),
        ("Jî々", "Jî-Jî"),
        ("伊卡大漢", "伊較大漢"),
        ("12個人", "十二个人"),
        ("這個三個月的個人資料", "這个三個月的個人資料"),
        ("亻因兜", "𪜶兜"),
        ("pû(匏)仔", "匏仔"),
        ("Góa beh khì Tâi-pak", "我欲去台北"),
        ("tsáu--khì", "走--去"),
    ],
)
def test_spellings_resolve_to_the_dictionarys(normalize, written, text):
    assert normalize(written).text == text


@pytest.mark.parametrize(
    "written",
    [
        "丑仔買米斗",
        "臺灣佮台灣",
        "一張卡",
        "卜卦",
        "互相",
        "相互",
        "占卜",
        "耽擱",
        "請勿會客",
        "信用卡大",
        "鍾情",
        "妳好",
        "hó-Google",
        "朋友tī病院",
        "Jî-gio̍k",
        "第一項(a)",
        "台北(Taipei)",
        "伊講──毋好－－啦",
        "台北-高雄 - 屏東",
    ],
)
def test_what_only_looks_like_a_variant_stays(normalize, written):
    assert normalize(written).text == written


def test_other_languages_have_their_own_variants(normalize):
    assert normalize("\ue700唔知麼個", lang="hak-sixian").text == "𫣆毋知麼个"
    assert normalize("ngaiˇ he hagˋ gaˊ nginˇ", lang="hak-sixian").text == "𠊎係客家人"
    assert normalize("涯係亻厓，厓个天涯伎倆", lang="hak-sixian").text == "𠊎係𠊎，𠊎个天涯伎倆"
    assert normalize("我們的银行", lang="cmn").text == "我們的银行"


@pytest.mark.parametrize(
    ("written", "foreign"),
    [
        ("Made in Taiwan", ["Made", "in", "Taiwan"]),
        ("我like banana", ["like", "banana"]),
        ("維他命A佮mp3", ["A", "mp3"]),
        ("看https://example.org/a-1?b=2啦", ["https://example.org/a-1?b=2"]),
        ("ＯＫ！", ["OK"]),
        ("Guá ài café", ["café"]),
        ("Bikini i bô ài", ["Bikini"]),
    ],
)
def test_foreign_words_pass_through(normalize, written, foreign):
    result = normalize(written)
    assert [token.text for token in result.tokens if token.kind == "foreign"] == foreign
    assert [finding.code for finding in result.findings] == ["foreign_word"]


@pytest.mark.parametrize(
    ("written", "neutral"),
    [
        ("tsáu--tshut-khì lah", "0110"),
        ("khi3=a", "01"),
        ("走--出去啦", "0110"),
        ("走--出-去啦", "0110"),
        ("伊講--毋好", "00000"),
    ],
)
def test_neutral_tones(normalize, written, neutral):
    assert "".join(str(int(token.neutral)) for token in normalize(written).tokens) == neutral


@pytest.mark.parametrize(
    ("written", "junctures"),
    [
        ("khì Tâi-pak", "open split joined"),
        ("khi3 tai5 pak4", "open open open"),
        ("去 台北", "open split open"),
        ("去 台 北", "open open open"),
    ],
)
def test_spaces_part_words_unless_every_syllable_has_one(normalize, written, junctures):
    assert " ".join(token.juncture for token in normalize(written).tokens) == junctures


def test_segmented_text_keeps_its_words(normalize):
    tokens = normalize("有 12 本冊", segmented=True).tokens
    assert [token.juncture for token in tokens[1:]] == ["split", "joined", "split", "joined"]


def test_every_change_keeps_its_span(normalize):
    raw = "\ufeff⿰亻因勿會 ｐｈｏｅ信，匏(pû)仔etang"
    assert [(t.text, raw[t.char_start : t.char_end]) for t in normalize(raw).tokens] == [
        *(("𪜶", "⿰亻因"), ("袂", "勿會"), ("批", "ｐｈｏｅ"), ("信", "信"), ("，", "，")),
        *(("匏", "匏"), ("仔", "仔"), ("會", "e"), ("當", "tang")),
    ]


@pytest.mark.parametrize(
    ("written", "code", "said"),
    [
        (
            "tsiagh8-png7",
            "illegal_syllable",
            "no final 'iagh'. The nearest legal syllable is 'tsia̍h'",
        ),
        ("tsiap2", "illegal_syllable", "takes the tones 4, 8, not 2"),
        ("我\ue000", "private_use_character", "U+E000"),
        ("我龘", "unreadable_character", "龘 (U+9F98)"),
        ("我⿱艹⿰木木", "unreadable_character", "⿱艹⿰木木"),
    ],
)
def test_what_cannot_be_read_is_one_syllable_and_a_finding(normalize, written, code, said):
    result = normalize(written)
    (finding,) = result.findings
    assert finding.code == code and said in finding.message
    assert {token.kind for token in result.tokens} == {"syllable"} and len(result.tokens) <= 2


def test_punctuation_alone_is_rejected(normalize):
    assert [finding.severity for finding in normalize("……？").findings] == ["error"]
    assert normalize("").findings == ()


def test_erhua_is_part_of_the_syllable_before_it(read):
    assert read("这儿好玩儿", lang="cmn") == "zher4 好 wanr2"
    assert read("鸟儿", lang="cmn") == "niaor3"
    assert read("一點兒", lang="cmn") == "一 dianr3"
    assert read("女儿有点儿子", lang="cmn") == "女 儿 有 点 儿 子"


def test_mandarin_spans_are_marked_only_on_request(normalize):
    text = "讀《第2課》《好"
    assert {token.lang for token in normalize(text, lang="hak-sixian").tokens} == {None}
    tokens = normalize(text, lang="hak-sixian", mandarin_spans=True).tokens
    assert [(t.text, t.reading) for t in tokens if t.lang] == [
        ("第", None),
        ("二", "er4"),
        ("課", None),
    ]


def test_phones_are_their_own_readings(normalize):
    result = normalize("sil  h# | AH0 sil", lang="phones")
    assert result.text == "sil h# AH0 sil"
    assert [token.reading for token in result.tokens] == [None, "h#", "AH0", None]


FRAGMENTS = [
    *"我 儂 台灣 卡早 信 仔 兒 玩 年 第 月 \ue701 ⿰ 亻 々 龘".split(),
    *"phoe Tâi oân tsia̍h png7 a ngaiˇ ni3 etang like A4".split(),
    *"1 20 2024 0 ½ + × ○ . , : / % $ ~ - -- － = ' ( ) （ ） | 《 》 。 \u0301 \u200b".split(),
    *(" ", "\n"),
]
TEXTS = st.lists(st.sampled_from(FRAGMENTS) | st.characters(), max_size=12).map("".join)


@settings(max_examples=150)
@given(TEXTS, st.none() | TEXTS, st.sampled_from(["nan", "hak-sixian", "cmn"]), st.booleans())
def test_any_text_gives_ordered_spans_and_legal_readings(normalize, raw, said, lang, spoken):
    tones = "spoken" if spoken else "citation"
    tokens = normalize(raw, said, lang=lang, given_tones=tones).tokens
    assert all(
        token.text and 0 <= token.char_start < token.char_end <= len(raw) for token in tokens
    )
    assert [token.char_start for token in tokens] == sorted(token.char_start for token in tokens)
    assert all(get_language(lang).is_legal(token.reading) for token in tokens if token.reading)


WORDS = [
    *"我 儂客 台灣儂 卡早 勿會 \ue701 ⿰亻因 phoe信 匏(pû)仔 47歲 3 々 ２０％ 12:50 ， 。".split(),
    *"OK Google guá beh tī Tâi-oân tsáu--khì chúi-kó etang tian7nau2 Jî-gio̍k tsiagh8".split(),
]


@settings(max_examples=150)
@given(st.lists(st.tuples(st.sampled_from(WORDS), st.sampled_from(["", " ", "，"])), max_size=8))
def test_normalizing_twice_changes_nothing(normalize, words):
    once = normalize("".join(word + gap for word, gap in words)).text
    assert normalize(once).text == once
