import pytest
from hypothesis import given
from hypothesis import strategies as st

from tonemill.annotators.text.normalization.numerals import Numerals
from tonemill.lexicons.languages import LANGUAGES

SPOKEN = [code for code in LANGUAGES if code != "phones"]


@pytest.mark.parametrize(
    ("written", "readings"),
    [
        ("47歲", "si3 tsap8 tshit4 歲"),
        ("２２歲", "ji7 tsap8 ji7 歲"),
        ("1本", "tsit8 本"),
        ("2本", "nng7 本"),
        ("11本", "tsap8 it4 本"),
        ("第1名", "第 it4 名"),
        ("第2名", "第 ji7 名"),
        ("2樓", "ji7 樓"),
        ("2個月", "nng7 個 月"),
        ("2日", "nng7 日"),
        ("1月2日", "it4 月 ji7 日"),
        ("407箍", "si3 pah4 khong3 tshit4 箍"),
        ("2,000箍", "nng7 tshing1 箍"),
        ("1989年", "it4 kiu2 pat4 kiu2 年"),
        ("一九八九年", "it4 kiu2 pat4 kiu2 年"),
        ("三四年", "三 四 年"),
        ("四百空七", "四 百 khong3 七"),
        ("7.14公里", "tshit4 tiam2 it4 su3 公 里"),
        ("65%", "pah4 hun1 tsi1 lak8 tsap8 goo7"),
        ("02-2345-6789", "khong3 ji7 ji7 sam1 su3 ngoo2 liok8 tshit4 pat4 kiu2"),
        ("敲119", "敲 it4 it4 kiu2"),
        ("1995-ni5", "it4 kiu2 kiu2 ngoo2 ni5"),
        ("te7 2 mia5", "te7 ji7 mia5"),
        ("2分之1", "ji7 分 之 it4"),
        ("3萬2", "sann1 萬 ji7"),
        ("3萬2千", "sann1 萬 nng7 千"),
        ("第1、2名", "第 it4 、 ji7 名"),
        ("1、2本", "tsit8 、 nng7 本"),
        ("$50箍", "goo7 tsap8 箍"),
        ("$20 khoo1", "ji7 tsap8 khoo1"),
        ("（1）", "（ it4 ）"),
        ("二○○八年", "ji7 khong3 khong3 pat4 年"),
        ("3×1", "sann1 sing5 tsit8"),
        ("1-tin7 lang5", "tsit8 tin7 lang5"),
    ],
)
def test_taigi_chooses_colloquial_or_literary_readings(read, written, readings):
    assert read(written) == readings


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("0個", "零個"),
        ("10個", "十個"),
        ("110個", "一百一十個"),
        ("1,002個", "一千零二個"),
        ("10010個", "一萬零一十個"),
        ("220000個", "二十二萬個"),
        ("100,000,200個", "一億零兩百個"),
        ("2.5倍", "二點五倍"),
        ("0.05", "零點零五"),
        ("-5℃", "負五度"),
        ("100kg", "一百公斤"),
        ("12.5％", "百分之十二點五"),
        ("3-5%", "百分之三到五"),
        ("2%", "百分之二"),
        ("3/4", "四分之三"),
        ("5/21", "五月二十一日"),
        ("2024-05-02", "二零二四年五月二日"),
        ("113/5/21", "一百一十三年五月二十一日"),
        ("民國2年", "民國二年"),
        ("2000年", "二零零零年"),
        ("2000年前", "兩千年前"),
        ("1990-1995年", "一九九零到一九九五年"),
        ("1000-2000人", "一千到兩千人"),
        ("2:05", "兩點零五分"),
        ("12：50", "十二點五十分"),
        ("9:00~10:30", "九點到十點三十分"),
        ("3:2", "三比二"),
        ("NT$2,500", "兩千五百元"),
        ("US$3萬", "三萬美金"),
        ("0912 345 678", "零九一二三四五六七八"),
        ("(02)2345-6789", "零二二三四五六七八九"),
        ("2345-6789", "二三四五六七八九"),
        ("分機205", "分機二零五"),
        ("15-2號", "十五之二號"),
        ("3.11.2", "三點一一點二"),
        ("1,2,3", "一,二,三"),
        ("NT$200元", "兩百元"),
        ("NT200", "兩百元"),
        ("US$5元", "美金五元"),
        ("US$5美元", "五美元"),
        ("5/21號", "五月二十一號"),
        ("12:30分", "十二點三十分"),
        ("3點05分", "三點零五分"),
        ("100m和5g", "一百公尺和五公克"),
        ("1895到1945年", "一八九五到一九四五年"),
        ("1895-1945", "一八九五到一九四五"),
        ("2345-6789轉123", "二三四五六七八九轉一二三"),
        ("2加2是4", "二加二是四"),
        ("3‧5倍", "三點五倍"),
        ("3—5個", "三到五個"),
        ("2万", "两万"),
        ("1+1=2", "一加一等於二"),
        ("10 - 7 ＝ 3", "十減七等於三"),
        ("3-5=-2", "三減五等於負二"),
        ("12÷4×2", "十二除以四乘二"),
        ("30x40公分", "三十乘四十公分"),
        ("1/2+¼", "二分之一加四分之一"),
        ("1½kg", "一又二分之一公斤"),
        ("100m²和3㎢", "一百平方公尺和三平方公里"),
        ("20€", "二十歐元"),
        ("1，000個", "一千個"),
        ("3成2", "三成二"),
        ("+886 2 2345 6789", "八八六二二三四五六七八九"),
        ("3月-5月", "三月到五月"),
        ("25度-30度", "二十五度到三十度"),
        ("3kg-5kg", "三公斤到五公斤"),
        ("3點半～5點", "三點半到五點"),
        ("14:00 ~ 16:00", "十四點到十六點"),
        ("15號-2樓", "十五號-二樓"),
        ("好~3個", "好~三個"),
        ("附件-1", "附件-一"),
        ("氣溫-5度，-3°C", "氣溫負五度，負三度"),
        ("这里有20000个", "这里有两万个"),
    ],
)
def test_each_kind_of_expression_is_said_in_its_own_way(normalize, written, said):
    assert normalize(written, lang="cmn").text == said


@pytest.mark.parametrize(
    ("written", "said"), [("氣溫+50度", "氣溫+五十度"), ("我&你", "我&你"), ("王○一", "王○一")]
)
def test_a_sign_without_a_certain_reading_is_reported(normalize, written, said):
    result = normalize(written)
    assert (result.text, [f.code for f in result.findings]) == (said, ["unspoken_sign"])


def test_a_romanization_may_say_the_signs(normalize):
    result = normalize("3點~5點，1+1", "sann tiám kàu gōo tiám, it ka it")
    assert (result.text, result.findings) == ("三點到五點，一加一", ())


def test_hakka_numerals_have_their_dialects_tones(read):
    assert read("58歲", lang="hak-sixian") == "ng31 siib5 bad2 歲"
    assert read("2隻，第2", lang="hak-sixian") == "liong31 隻 ， 第 ngi55"
    assert read("17", lang="hak-hailu") == "shib2 cid5"


@pytest.mark.parametrize("lang", SPOKEN)
def test_every_language_can_say_every_kind(normalize, lang):
    text = "1234567890123個 第12 0.5% 3‰ 2:05:09 -1°C 1~2km 2024/5/21"
    text += " $5 US$5 €5 3:2 1/2 5kg 0123456789 1+2-3×4÷5=1½ 5m²"
    tokens = [token for token in normalize(text, lang=lang).tokens if token.text not in "個个第"]
    assert [t.text for t in tokens if not LANGUAGES[lang].is_legal(t.reading or "")] == []


@given(st.integers(0, 10**16 - 1) | st.integers(0, 99999).map(lambda n: n * 10_000 + n % 7))
def test_a_count_can_be_read_back(number):
    values = {**{c: n for n, c in enumerate("零一二三四五六七八九")}, "兩": 2, "1": 1, "2": 2}
    places, myriads = {"十": 10, "百": 100, "千": 1000}, {"萬": 10**4, "億": 10**8, "兆": 10**12}
    total = group = digit = 0
    for symbol in Numerals("nan").count(str(number)):
        if symbol in places:
            group, digit = group + (digit or 1) * places[symbol], 0
        elif symbol in myriads:
            total, group, digit = total + (group + digit) * myriads[symbol], 0, 0
        else:
            digit = values[symbol]
    assert total + group + digit == number


def test_a_number_too_long_to_count_is_read_digit_by_digit(normalize):
    assert normalize("第" + "7" * 5000 + "名").text == "第" + "七" * 5000 + "名"


def test_the_syllables_of_a_number_share_its_span(normalize):
    spans = [(token.char_start, token.char_end) for token in normalize("有2,000箍").tokens]
    assert spans == [(0, 1), (1, 6), (1, 6), (6, 7)]
