import json
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from tonemill.cli.main import cli
from tonemill.lexicons.conversion import convert
from tonemill.lexicons.languages import LANGUAGES
from tonemill.schemas.errors import UsageError

CASES = [
    json.loads(line)
    for line in (Path(__file__).parent / "data/convert.jsonl").read_text("utf-8").splitlines()
]

# By language, source and target: what is typed, and what it becomes if it changes.
MORE = {
    ("nan", "auto", "tailo"): [
        "tsiah8png7 > tsia̍h-pn̄g",
        "tâigí Tâipak > tâi-gí Tâi-pak",
        "ｔｓｉａｈ８ ＭＰ３ tsiah⁸-png⁷ > tsia̍h ＭＰ３ tsia̍h-pn̄g",
        "ho2=lah4, a=e > hó--lah, a=e",
        "lai5-0ah4 ho2 lah0 ho2-lah0 > lâi--ah hó --lah hó--lah",
        "cháu ·chhut-khì > tsáu --tshut-khì",
        "chhuē ching > tshuē tsing",
        "chiu2 > tsiú",
        "chiu2 cui2 > tshiú tsuí",
        "bhè dē gong > bé tē kong",
        "ba|k chiaˈh hȯ-lâng > ba̍k tsia̍h hoo-lâng",
        "lō.-piⁿ o•-á hó. Guá > lōo-pinn oo-á hó. Guá",
        "tōa-lō., hó... > tuā-lōo, hó...",
        "ㄉㄧㆭˋ > tíng",
        "siaNh8 sahN tâi5 > sia̍nnh sannh tâi",
        "OU1 SAN1 SIANN1 > OO SAN SIANN",
        "kóng Ô͘-Á Ô͘ > kóng ÔO-Á Ôo",
        "I1 si7 O2 kap A5 tsua2, A1-ma2 > I sī O2 kap A5 tsuá, A-má",
        "3chhù 5kg 1e5 > 3tshù 5kg 1e5",
        "ㄐㄧㄚㆷ˙ㄅㆭ˫ ㄍㄠㄊㆲ > tsia̍h-pn̄g kau-thong",
        "chia̍h\u2010pn̄g\tchhōe\r > tsia̍h\u2010pn̄g\ttshuē\r",
        "tâi2 gíná café cat dog can do iPhone H1N1 ipad2",
        "No.1 CO2 SO₂ 100m² v1.2.3 PM2.5",
        "chhoe.txt chhoe@eng.com www.example.org/chhoe check-in",
    ],
    ("nan", "auto", "tailo-number"): [
        "I love you so much, kóng AI kap Google > I love you so much, kong2 AI kap4 Google",
        "ho2--lah0 hó--lah > ho2--lah0 ho2--lah4",
        "TÂI-UÂN I > TAI5-UAN5 I1",
        "e-mail it's e.g. vitamin A",
    ],
    ("nan", "tailo", "poj"): [
        "uánn ue̍h kuài kiû kuî hiannh mn̂g ia̍k ÁNN Ann > óaⁿ oe̍h koài kiû kûi hiaⁿh mn̂g ia̍k Áᴺ Aⁿ"
    ],
    ("nan", "tailo", "tongyong"): ["Guá ko koo kok ji̍t sì > Ghuà gor go gōk rit sî"],
    ("nan", "tailo", "bopomofo"): [
        "Guá tsia̍h sinn m̄ kim sǐ > ㆣㄨㄚˋ ㄐㄧㄚㆷ˙ ㄒㆪ ㆬ˫ ㄍㄧㆬ ㄒㄧ6"
    ],
    ("nan", "tailo", "ipa"): ["Guá tsia̍h-pn̄g sian-sinn kok > ɡua⁵¹ tɕiaʔ⁵-pŋ̍³³ ɕiɛn⁵⁵-ɕĩ⁵⁵ kɔk³"],
    ("hak-sixian", "auto", "pinyin-value"): [
        "Hak-kâ-ngìn, hagˋgaˊnginˇ > Hag2-ga24-ngin11, hag2ga24ngin11",
        "sam1 bad4 bad2 ziˊ tien ˊ > sam24 bad2 bad2 ji24 tien24",
        "yit chhoi tap > id2 coi55 dab2",
        "ngaiv he hags gaz nginv > ngai11 he55 hag2 ga24 ngin11",
        "vug‵ sanʹ pon+ co^ > vug2 san24 pon+ co^",
        "it is hot, bus songs `han`",
    ],
    ("hak-sixian", "pinyin-value", "pinyin"): [
        "fan55sii55 ngai11he55 > fan sii ngaiˇhe",
        "zo31-e0 > zoˋ--e",
    ],
    ("hak-sixian", "pinyin-value", "pfs"): ["Ien11 in24 ng31 ZII31 > Yèn yîn ńg CHṲ́"],
    ("hak-sixian", "pinyin-value", "pfs-number"): ["sii24 hab5 fan55 id2 > sii5 hap8 fan1 yit4"],
    ("hak-sixian", "pinyin", "tongyong"): ["qiaˊ siid xiong > ciaˊ siit siong"],
    ("hak-dabu", "pinyin", "pinyin-number"): ["coˆ kag＾ vuˊ > co2 kag4 vu35"],
    ("hak-hailu", "pinyin", "ipa"): ["shuiˊ pon+ ngˊ rhid > ʃui²⁴ pʰon³³ ŋ̍²⁴ ʒit⁵"],
    ("cmn", "auto", "pinyin-number"): [
        "Nǐhǎo Xī'ān fāngàn nǚrén yìdiǎnr māma > Ni3hao3 Xi1'an1 fan1gan4 nv3ren2 yi4dianr3 ma1ma5",
        "ㄇㄚ˙ㄇㄚ ㄨㄢˊㄦ ㄋㄩˇㄦˊ ㄊㄧㄢㄎㄨㄥ ㄓ > ma1ma5 wanr2 nv3er2 tian1kong1 zhi1",
        "nu:3 nü3 lue4 de0 nĭ wan2r5 > nv3 nv3 lve4 de5 ni3 wanr2",
        "A4 café, I like her",
    ],
    ("cmn", "auto", "pinyin"): [
        "xi1an1 Lv4 liu2 gui4 ma1ma5 hao3ren2 > xī'ān Lǜ liú guì māma hǎorén"
    ],
    ("cmn", "auto", "bopomofo"): ["ju3 yong4 wen2 ye4 de5 ri4 > ㄐㄩˇ ㄩㄥˋ ㄨㄣˊ ㄧㄝˋ ˙ㄉㄜ ㄖˋ"],
    ("cmn", "auto", "ipa"): ["zhi1 si1 ju3 yuan2 gui4 > ʈʂɻ̩⁵⁵ sɹ̩⁵⁵ tɕy²¹⁴ yɛn³⁵ kuei⁵¹"],
}


def nfc(text):
    return unicodedata.normalize("NFC", text)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_inputs_that_broke_other_tools(case):
    result = convert(case["input"], lang=case["lang"], source=case["from"], to=case["to"])
    assert nfc(result) in map(nfc, case["expect"])


@pytest.mark.parametrize(
    ("lang", "source", "to", "pair"),
    [(*key, pair) for key, pairs in MORE.items() for pair in pairs],
)
def test_ways_of_typing(lang, source, to, pair):
    typed, _, expected = pair.partition(" > ")
    assert nfc(convert(typed, lang=lang, source=source, to=to)) == nfc(expected or typed)


def test_auto_judges_each_line_by_itself():
    assert convert("cui2 chiu2\nchiu2\n", lang="nan", to="tailo") == "tsuí tshiú\ntsiú\n"


@pytest.mark.parametrize("lang", ["nan", "hak-sixian", "hak-zhaoan", "cmn"])
@given(text=st.text("aeiouhkngmNOA0128-=.·ˊ+`'|ⁿ\u0301\u0358ㄅㄚ˙ㄦ 食", max_size=16))
def test_any_text_converts_and_keeps_its_characters(lang, text):
    for scheme in LANGUAGES[lang].schemes[:2]:
        assert convert(text, lang=lang, to=scheme.name).count("食") == text.count("食")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lang": "taigi", "to": "poj"}, r"Did you mean 'nan'\? .* hak-dabu \(Dabu Hakka\)"),
        ({"lang": "hak-sixan", "to": "pfs"}, "Did you mean 'hak-sixian'"),
        ({"lang": "hakka", "to": "pfs"}, r"'hakka'\. Choose from"),
        ({"lang": "nan", "to": "pinyin"}, "Choose from: tailo, "),
        ({"lang": "nan", "to": "poj", "source": "ipa"}, "written, but not read"),
        ({"lang": "phones", "to": "ipa"}, "no schemes"),
    ],
)
def test_a_wrong_call_is_refused_even_without_text(options, message):
    with pytest.raises(UsageError, match=message):
        convert("", **options)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp950"])
def test_the_command_writes_a_line_for_each_line(tmp_path, encoding):
    data = "阮這陣欲轉去厝裡 chhu3\r\n\r\nchiah8".encode(encoding)
    (tmp_path / "in.txt").write_bytes(data)
    arguments = ["convert", "--lang", "nan", "--to", "tailo"]
    piped = CliRunner().invoke(cli, arguments, input=data)
    named = CliRunner().invoke(cli, [*arguments, str(tmp_path / "in.txt")])
    assert piped.stdout == named.stdout == "阮這陣欲轉去厝裡 tshù\n\ntsia̍h\n"


def test_the_command_says_what_the_target_cannot_write():
    result = CliRunner().invoke(cli, "convert --lang hak-hailu --to pfs", input="shuiˊ tienˋ")
    assert result.stdout == "shuiˊ thiên\n"
    assert "1 of the syllables" in result.stderr and "shuiˊ" in result.stderr


def test_the_command_loads_no_dictionary_and_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "tonemill", "convert", "--lang", "nan"]
    result = subprocess.run([*command, "--to", "poj"], input=b"tsiah8", capture_output=True)
    assert result.stdout.decode().strip() == "chia̍h"
    for heavy in (b"numpy", b"pandas", b"dvc", b"dictionaries"):
        assert heavy not in result.stderr
