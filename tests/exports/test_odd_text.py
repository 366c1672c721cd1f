"""Text that means something to a page, a spreadsheet or a parser stays text."""

import csv
import gzip
import json

import parselmouth
import pyarrow.parquet as pq
import pytest
from msgspec.structs import replace
from parselmouth.praat import call

from tests.exports.samples import make_project, spoken
from tonemill.pipelines.readers.praat import read_textgrid
from tonemill.schemas.utterance import Phone

TEXTS = ["<script>", "=1+1", 'a|"b', '"open', 'two\nlines ""quoted"" \\ \u2028end']


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Each text is an utterance's id, speaker and transcript, and its first word."""
    utterances = [
        spoken(text, ((text, "FW", "?", "?", None), ("飯", "Na", "png7", "7", None)), speaker=text)
        for text in TEXTS
    ]
    return make_project(tmp_path_factory.mktemp("odd"), utterances)


SAID = [f"{text}飯" for text in TEXTS]
ONE_LINE = [" ".join(text.split()) for text in SAID]
ONE_WORD = ["_".join(text.split()) for text in TEXTS]


def rows(path, **dialect):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, **dialect))


def lines(path):
    return path.read_text("utf-8").splitlines()


def test_textgrid_keeps_whole_labels(export, out):
    export("textgrid", "--no-audio")
    for text, (_, name, *_) in zip(TEXTS, rows(out / "tonemill-export.csv")[1:], strict=True):
        path = out / f"{name}.TextGrid"
        assert call(parselmouth.read(str(path)), "Get label of interval", 1, 2) == text
        assert read_textgrid(path).tiers[0].intervals[1].text == text


def test_a_pause_of_no_length_is_not_written(export, out, tmp_path):
    phones = spoken().phones
    utterance = replace(spoken(), phones=(*phones[:2], Phone("sil", 0.5, 0.5), *phones[2:]))
    project = make_project(tmp_path, [utterance])
    for form in ("textgrid", "fastspeech2"):
        export(form, source=project)
        (path,) = out.rglob("*.TextGrid")
        assert all(i.end > i.start for tier in read_textgrid(path).tiers for i in tier.intervals)


def test_json_and_parquet_are_exact(export, out):
    export("nemo")
    assert [json.loads(line)["text"] for line in lines(out / "train_manifest.json")] == SAID
    export("lhotse")
    packed = gzip.decompress((out / "supervisions_train.jsonl.gz").read_bytes())
    assert [json.loads(line)["text"] for line in packed.splitlines()] == SAID
    export("huggingface")
    assert pq.read_table(out / "data")["text"].to_pylist() == SAID


def test_sheets_hold_no_formula(export, out):
    export("prosody")
    guarded = [text.replace("=", "'=") for text in TEXTS]
    assert [row[0] for row in rows(out / "tonemill-export.csv")[1:]] == guarded
    assert [row[6] for row in rows(out / "prosody.csv")[1::2]] == guarded


def test_barred_files_keep_their_columns(export, out):
    export("piper")
    assert [row[2] for row in rows(out / "metadata.csv", delimiter="|")] == ONE_LINE
    barless = [text.replace("|", "｜") for text in ONE_LINE]
    export("ljspeech")
    assert [line.split("|")[1:] for line in lines(out / "metadata.csv")] == [
        [t, t] for t in barless
    ]
    export("fastspeech2")
    assert [line.split("|")[3:] for line in lines(out / "train.txt")] == [[t] for t in barless]


def test_a_word_stays_one_token(export, out):
    for form, file, column in (("kaldi", "train/text", 1), ("ctm", "words.ctm", 4)):
        export(form)
        assert {line.split()[column] for line in lines(out / file)} - {"飯"} == set(ONE_WORD)
    export("mfa")
    assert {line.split("\t")[0] for line in lines(out / "dictionary.txt")} == {*ONE_WORD, "飯"}
    export("conllu")
    forms = [line.split("\t")[1] for line in lines(out / "train.conllu") if line.startswith("1")]
    assert forms == [text.removesuffix("飯") for text in ONE_LINE]
    export("htk")
    words = [line.split()[2] for line in lines(out / "words.mlf") if line.startswith("3000000")]
    assert words == [*TEXTS[:3], r"\042open", r'two_lines_""quoted""_\134_end']
