import gzip
import json
import shutil

import pytest
from click.testing import CliRunner

from tonemill.annotators.text.model_files import BUILT_IN
from tonemill.cli.main import cli
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.pipelines.jobs.annotate import annotate
from tonemill.pipelines.jobs.text_training import labelled_clauses

# This corpus splits 銀行, has its own tag for 真, and reads 佮 as kap.
CORPUS = """\
{"words": [{"text": "銀", "pos": "Na"}, {"text": "行", "pos": "Nc"}, {"text": "真", "pos": "D"}, \
{"text": "大", "pos": "VH"}]}
{"words": [{"text": "我", "pos": "Nh"}, \
{"text": "佮", "pos": "Caa", "syllables": [{"reading": "kap4"}]}, {"text": "伊", "pos": "Nh"}]}
"""


def run(*arguments, text=None, code=0):
    result = CliRunner().invoke(cli, list(map(str, arguments)), input=text, catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trained")
    (folder / "corpus.jsonl").write_text(CORPUS * 50, "utf-8")
    result = run("train", folder / "corpus.jsonl", "--lang", "nan", "--out", folder / "models")
    return folder / "models", result.stdout


def test_jsonl_has_a_line_for_each_line():
    lines = run("text", "--lang", "nan", "--format", "jsonl", text="食飯。\r\n\r\n好").stdout
    first, empty, last = map(json.loads, lines.splitlines())
    assert [(w["text"], w["pos"]) for w in first["words"]] == [("食飯", "VA"), ("。", "PUNCT")]
    assert [s["surface"] for s in first["words"][0]["syllables"]] == ["tsiah3", "png7"]
    assert (empty, last["text"]) == ({"text": "", "words": []}, "好")


def test_the_table_lines_up_and_warnings_name_their_line():
    result = run("text", "--lang", "nan", text="我食飯\n\U00030000\n")
    assert result.stdout.splitlines()[:3] == [
        "word  tag  reading      spoken",
        "我    Nh   gua2         gua1",
        "食飯  VA   tsiah8-png7  tsiah3-png7",
    ]
    assert "standard input, line 2" in result.stderr


def test_no_warning_for_a_character_that_only_the_models_can_read():
    result = run("text", "--lang", "nan", text="蕃藷\n")
    assert ("tsi5" in result.stdout, result.stderr) == (True, "")


def test_what_text_writes_train_reads(tmp_path):
    read = []
    for form in ("jsonl", "conllu"):
        written = run("text", "--lang", "nan", "--format", form, text="伊來矣，真好。\n").stdout
        (tmp_path / form).write_text(written, "utf-8")
        read.append(labelled_clauses(tmp_path / form, builtin_lexicon("nan")))
    assert read[0] == read[1]
    assert [clause.keys for clause in read[0]] == [["伊", "來", "矣"], ["真", "好"]]
    assert (read[0][0].words[2].readings, read[0][0].words[2].neutral) == (("ah4",), (0,))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "# A comment\n坐/VA 咧/Di/T 。\n"),
        ("a.tsv", "id\tWords\tPOS\n1\t坐 咧\tVA Di/T\n"),
        ("a.csv", "words,tags\r\n坐 咧,VA Di/T\r\n"),
    ],
)
def test_plainer_formats(tmp_path, name, content):
    (tmp_path / name).write_text(content, "utf-8-sig")
    (clause,) = labelled_clauses(tmp_path / name, builtin_lexicon("nan"))
    assert [(word.key, word.tag) for word in clause.words] == [("坐", "VA"), ("咧", "Di/T")]


def test_a_small_corpus_teaches_its_habits_and_spoils_nothing_else(trained):
    models, summary = trained
    words = annotate("銀行真大，我佮伊", lang="nan", models=models)
    assert [(w.text, w.pos) for w in words[:3]] == [("銀", "Na"), ("行", "Nc"), ("真", "D")]
    assert words[6].syllables[0].reading == "kap4"
    other = "老師昨昏佇學校買三本冊。"
    assert annotate(other, lang="nan", models=models) == annotate(other, lang="nan")
    assert "word F1" in summary


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("我/Nh 好/VH\n我/Nhh 好/VH\n", "line 2: 我 has the unknown tag 'Nhh'. Did you mean 'Nh'?"),
        ('{"words": []}\n{"words": 3}\n', "line 2"),
        ('{"words": [{"text": "我", "syllables": [{"reading": "guá"}]}]}', "no syllable"),
        ("1\t我\t_\n", "line 1: CoNLL-U has 10 columns"),
        ("1\t我\t_\t_\tNh\t_\t_\t_\t_\t_\n2\t好\t_\t_\tQ\t_\t_\t_\t_\t_\n", "line 2: 好"),
        ("我/nh 好/vh\n", "unknown tag 'nh'. Did you mean 'Nh'?"),
        ("guá/Nh tsin/Dfaa hó/VH\n", "tsin has the unknown tag 'Dfaa'"),
        ("我(Nh) 好(VH)\n", "write any tag as word/TAG"),
        ("我欲去食飯\n", "not divided into words"),
        ("\n", "no words"),
    ],
)
def test_a_bad_corpus(tmp_path, content, message):
    (tmp_path / "bad").write_text(content, "utf-8")
    result = run("train", tmp_path / "bad", "--lang", "nan", "--out", tmp_path / "out", code=1)
    assert message in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_slash_in_a_line_without_tags_is_text(tmp_path):
    (tmp_path / "corpus").write_text("車 行 五十 km/h\n", "utf-8")
    clauses = labelled_clauses(tmp_path / "corpus", builtin_lexicon("nan"))
    assert {word.tag for clause in clauses for word in clause.words} == {None}


def test_train_reads_the_lexicon_in_the_given_encoding(tmp_path):
    corpus, sheet = tmp_path / "corpus", tmp_path / "words.tsv"
    corpus.write_text("gua2 ho2\n", "cp500")  # An encoding that is never detected.
    sheet.write_text("word\treading\nOK\too1-khe1\n", "cp500")
    options = ("--lexicon", sheet, "--encoding", "cp500", "--out", tmp_path / "out")
    assert "2 words" in run("train", corpus, "--lang", "nan", *options).stdout


def test_train_leaves_other_files_alone(tmp_path):
    (tmp_path / "corpus").write_text(CORPUS, "utf-8")
    result = run("train", tmp_path / "corpus", "--lang", "nan", "--out", tmp_path, code=2)
    assert "holds other files" in result.stderr


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("model.json", b'{"format": 2, "kind": "text"}', "Upgrade tonemill"),
        ("model.json", b"{}", "holds no text models"),
        ("nan.tagger.json.gz", b"\x1f\x8b", "is damaged"),
        ("nan.readings.json.gz", gzip.compress(b'{"words": 1}'), "is damaged"),
    ],
)
def test_unusable_models(trained, tmp_path, name, content, message):
    models = shutil.copytree(trained[0], tmp_path / "models")
    (models / name).write_bytes(content)
    assert message in run("text", "--lang", "nan", "--models", models, text="好", code=1).stderr


def test_models_of_another_language(trained):
    result = run("text", "--lang", "cmn", "--models", trained[0], text="好", code=2)
    assert "no models for cmn" in result.stderr


@pytest.mark.parametrize("lang", ["nan", "cmn"])
def test_the_shipped_models_use_todays_keys(lang):
    words = "".join(BUILT_IN.load(lang).vocabulary.standings)
    assert set(builtin_lexicon(lang).key(words)) == set(words), "run python -m tools.text_models"
