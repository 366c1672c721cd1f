import csv
import gzip

import pytest
from click.testing import CliRunner

from tonemill.cli.main import cli
from tonemill.pipelines.lexicon_import.importer import import_lexicons
from tonemill.pipelines.user_lexicons.loading import load_lexicon

HEADWORDS = """主編碼,屬性,詞目,音讀,文白屬性,部首
1,1,雞,ke/kue,0,隹
2,1,\ue35c款,kāng-khuán,0,
3,1,後日,āu--ji̍t,0,
4,3,調,,0,
5,25,一，二。,"It, jī.",0,
6,1,食飯,tsia̍h,0,
7,1,天,thsinn,0,
"""


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding)
        return tmp_path / name

    return write


def pairs(imported):
    return [f"{entry.word} {' '.join(entry.readings)}" for entry in imported.entries]


def run(*arguments):
    return CliRunner().invoke(cli, ["lexicon", *map(str, arguments)])


def test_the_moe_taigi_files_are_joined_by_their_codes(write):
    files = [
        write("又音.csv", "序號,主編碼,又音,又音類型(1.又唸作)\n1,1,kere、ki,1\n2,99,a,1\n"),
        write("詞目總檔.csv", HEADWORDS),
        write("釋義.csv", "釋義總序號,主編碼,釋義順序,詞性代號,釋義\n1,1,1,3,家禽\n"),
        write("例句.csv", "例句編號,主編碼,例句,例句標音\n1,1,雞食米。,Ke tsia̍h bí.\n"),
        write("x-異用字.json", '{"3": ["后日"], "1": ["調"]}'),
        write("x-造字.csv", "造字碼,對應字\nE35C,𫝛\n"),
    ]
    imported = import_lexicons(files, "nan")
    assert pairs(imported) == [
        *("雞 kere1", "雞 ki1", "雞 ke1", "雞 kue1"),
        *("𫝛款 kang7 khuan2", "後日 au7 jit8"),
    ]
    assert (imported.entries[2].tags, imported.entries[2].count) == (("Na",), 1)
    assert imported.entries[-1].neutral == (1,)
    assert imported.respellings == {"后日": "後日", "\ue35c": "𫝛"}
    assert [(r.line, r.reason) for a in imported.accounts for r in a.refusals] == [
        (3, "no such headword"),
        (5, "no reading"),
        (6, "a sentence, not a word"),
        (7, "characters and syllables do not pair"),
        (8, "an illegal reading"),
        (None, "a variant that may be another word"),
    ]


def test_each_accent_takes_its_own_places(write):
    table = "序號,方言差編碼,詞目,鹿港,臺北,臺南,高雄\n"
    table += "1,x,醫院,病院　pǐnn-ǐnn,病院　pīnn-īnn,病院　pēnn-īnn,暫無資料\n"
    table += "2,x,蓮霧,x,x,x,lián-bū\n"
    file = write("詞彙方言差.csv", table)
    assert pairs(import_lexicons([file], "nan")) == ["病院 penn7 inn7", "lián-bū lian2 bu7"]
    assert pairs(import_lexicons([file], "nan-north")) == ["病院 pinn7 inn7"]


def test_sources_in_different_schemes_merge(write, tmp_path):
    itaigi = "DictWordID,KipUnicode,HanLoTaibunKip,HoaBun\n1,tshiū-á,樹仔,樹木\n2,pháng,,麵包\n"
    taihoa = "ID,台語羅馬字,台語羅馬字2,台語漢字,華語對譯,英文,freq,pos_h\n"
    taihoa += "1,chhiu7-a2,,樹仔,;樹;,,9,Na;VR\n"
    taihoa += "2,phoe3-a2,phe3-a2,phoe3仔,;配菜;,,1,\n"
    (tmp_path / "t.gz").write_bytes(gzip.compress(taihoa.encode()))
    imported = import_lexicons([write("i.csv", itaigi, "utf-8-sig"), tmp_path / "t.gz"], "nan")
    assert pairs(imported) == [
        "樹仔 tshiu7 a2",
        "pháng phang2",
        "phuè仔 phue3 a2",
        "phuè仔 phe3 a2",
    ]
    tree = imported.entries[0]
    assert (tree.source, tree.tags, tree.glosses) == ("ChhoeTaigi; Taihoa", ("Na",), ("樹木", "樹"))


def test_the_moe_hakka_sheet_gives_each_dialect_its_readings_and_words(write):
    header = "詞目,詞性,四縣腔音讀,大埔腔音讀,對應國語,大埔腔相關字詞,大埔腔相關字詞音讀\n"
    file = write(
        "moe.csv", header + '豬血,名,zu24 hied2,,豬血,"豬紅\n豬旺","zhu33 fung113\nzhu33 vong53"\n'
    )
    assert pairs(import_lexicons([file], "hak-sixian")) == ["豬血 zu24 hied2"]
    assert pairs(import_lexicons([file], "hak-dabu")) == ["豬紅 zhu33 fung113", "豬旺 zhu33 vong53"]


def test_bracketed_forms_of_the_certification_lists(write):
    rows = "編號,客家語,客語標音\n1,鮮（清）,xienˊ (qin ˊ)\n"
    rows += "2,中間,zungˊ gienˊ【zungˊ gianˊ】\n3,哪仔,lai/nai eˋ\n"
    file = write("siw.csv", rows)
    common = ["鮮 xien24", "清 qin24", "中間 zung24 gien24", "哪仔 lai55 e31", "哪仔 nai55 e31"]
    assert pairs(import_lexicons([file], "hak-sixian")) == common
    assert pairs(import_lexicons([file], "hak-nansixian"))[2] == "中間 zung24 gian24"


def test_a_list_of_another_dialect_is_not_misread(write):
    file = write("list.csv", "編號,客家語,客語標音\n" + "1,天,tienˊ\n" * 60)
    assert pairs(import_lexicons([file], "hak-sixian")) == ["天 tien24"]
    assert pairs(import_lexicons([file], "hak-hailu")) == []


def test_pfs_digits_name_the_mark(write):
    file = write("fhl.csv", "ID,FHL_DICT_Numeric,Hanzi\n1,pak-thien5,伯．天\n")
    assert pairs(import_lexicons([file], "hak-sixian")) == ["伯天 bag2 tien24"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("食飯\ttsia̍h-pn̄g\n詞\tsû\n", "utf-8"),
        ("chiah8-png7,食飯\r\nsu5,詞\r\n", "utf-16"),
        ("# mine\n食飯 tsiah8 png7\n詞 su5\n", "utf-8"),
        ("我的詞表\n羅馬字;備註;漢字\ntsiah8-png7;;食飯\nsu5;;詞\n", "cp950"),
    ],
)
def test_a_plain_sheet_however_it_was_saved(write, text, encoding):
    imported = import_lexicons([write("mine.txt", text, encoding)], "nan")
    assert pairs(imported) == ["食飯 tsiah8 png7", "詞 su5"]


def test_a_sheet_is_imported_as_it_would_be_used(write):
    text = "word,reading,standard,pos,count,lang\n"
    text += '汝,lú,你,nh,"1,200",nan-north\nU+E000,,𪜶\n人,ngin11,,,,sixian\n水,tsuí,,,many\n'
    imported = import_lexicons([write("mine.csv", text)], "nan")
    assert [(e.word, e.tags, e.count) for e in imported.entries] == [("汝", ("Nh",), 1200)]
    assert imported.respellings == {"汝": "你", "\ue000": "𪜶"}
    assert [r.reason for r in imported.accounts[0].refusals] == ["another language", "a faulty row"]


def test_a_word_with_a_line_break_is_set_aside(write):
    imported = import_lexicons([write("mine.csv", '"食飯\nnote",tsiah8-png7\n詞,su5\n')], "nan")
    assert pairs(imported) == ["詞 su5"]
    assert "line break" in imported.accounts[0].refusals[0].detail


def test_erhua_and_foreign_words_need_not_pair(write):
    file = write("mine.tsv", "玩兒\twánr\n卡拉OK\tka3 la1 ou1 kei1\n")
    assert pairs(import_lexicons([file], "cmn")) == ["玩兒 wanr2", "卡拉OK ka3 la1 ou1 kei1"]


def test_the_sheet_is_a_lexicon_and_what_was_left_is_listed(write, tmp_path):
    out = tmp_path / "new" / "taigi.csv"
    result = run("import", write("詞目總檔.csv", HEADWORDS), "--lang", "nan", "--out", out)
    assert "words: 3, readings: 4" in result.stdout and "4 set aside" in result.stdout
    entry = load_lexicon("nan", [out]).entries("後日")[0]
    assert (entry.layer, entry.source, entry.neutral) == ("imported", "MOE Taigi dictionary", (1,))
    aside = out.with_name("taigi.set-aside.csv").read_text("utf-8-sig").splitlines()
    assert list(csv.DictReader(aside))[-1]["detail"].endswith("nearest legal syllable is 'tshinn1'")
    assert pairs(import_lexicons([out], "nan"))[-1] == "後日 au7 jit8"


@pytest.mark.parametrize(
    ("name", "text", "lang", "out", "code", "message"),
    [
        ("a.csv", HEADWORDS, "nan", "a.csv", 2, "one of the files to import"),
        ("a.csv", HEADWORDS, "nan", "b.xlsx", 2, "must end in"),
        ("a.csv", HEADWORDS, "phones", "b.csv", 2, "has no lexicon"),
        ("a.csv", HEADWORDS, "hak-hailu", "b.csv", 1, "it has no Hailu Hakka"),
        ("a.csv", "主編碼,又音\n1,a\n", "nan", "b.csv", 2, "Give that file in the same call"),
        ("a.csv", "x,y\n1,2\n", "nan", "b.csv", 1, "no dictionary that tonemill knows"),
        ("a.csv", "", "nan", "b.csv", 1, "has no word with a reading"),
        ("a.json", "[1]", "nan", "b.csv", 1, "not a list of variants"),
    ],
)
def test_mistakes_are_explained(write, tmp_path, name, text, lang, out, code, message):
    result = run("import", write(name, text), "--lang", lang, "--out", tmp_path / out)
    assert (result.exit_code, message in result.stderr) == (code, True)
    assert (tmp_path / name).read_text("utf-8") == text and not (tmp_path / "b.csv").exists()
