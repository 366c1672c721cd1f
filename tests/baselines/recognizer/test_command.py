"""`baseline recognize` and `baseline transcribe` on the demo's synthetic speech."""

import csv
import gzip
import io
import json
import shutil
from collections import Counter

import numpy as np
import pytest
from click.testing import CliRunner
from rapidfuzz.distance import Levenshtein

from tests.baselines.tables import change
from tonemill.baselines.recognizer.corpus import Selection
from tonemill.baselines.recognizer.drafts import as_prose
from tonemill.baselines.recognizer.transcription import Recognizer
from tonemill.baselines.splits import Split
from tonemill.cli.main import cli
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import read_audio
from tonemill.pipelines.tables.corpus import Corpus


def baseline(*arguments, code=0):
    result = CliRunner().invoke(cli, ["baseline", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text), delimiter="\t"))


def relabel(project, splits):
    change(project, "utterances", "split", lambda rows: [splits.get(s, s) for s in rows.split])


@pytest.fixture(scope="module")
def tested(demo_project):
    return Corpus(demo_project).utterances.query("split == 'test' and status != 'rejected'")


@pytest.fixture(scope="module")
def mandarin(demo_project, tmp_path_factory):
    """The demo again, with each reading swapped for a Mandarin syllable of the same shape."""
    folder = tmp_path_factory.mktemp("mandarin") / "project"
    project = Project.open(shutil.copytree(demo_project, folder, symlinks=True))
    project.save_settings(project.settings().changed({"ingest.lang": "cmn"}))
    for table in ("utterances", "words"):
        change(folder, table, "lang", lambda rows: ["cmn"] * len(rows))

    def readings(rows):
        vowels = rows.final.str.extract("([aiu])")[0].fillna("a")
        return np.where(rows.initial.str.startswith(("m", "n")), "m", "d") + vowels + "1"

    change(folder, "syllables", "reading", readings)
    return folder


@pytest.fixture(scope="module")
def out(demo_project, mandarin, tested, tmp_path_factory):
    """The extra text has a new word, and a sentence of the test split. Its encoding has no mark."""
    folder = tmp_path_factory.mktemp("recognizer")
    (folder / "more.txt").write_text(f"𠊎愛 zzyzx\n\n{tested.text_raw.iloc[0]}\n", "utf-32-be")
    options = "--text", folder / "more.txt", "--encoding", "utf-32-be", "--mandarin", mandarin
    baseline("recognize", demo_project, "--out", folder / "out", *options)
    return folder / "out"


def test_the_metrics_are_those_of_the_hypotheses(demo_project, tested, out):
    metrics = json.loads((out / "metrics.json").read_bytes())
    rows = rows_of((out / "hypotheses.tsv").read_text("utf-8"))
    syllables = Corpus(demo_project).syllables
    said = (syllables.initial + syllables.final).groupby(syllables.utterance_id).agg(list)
    assert list(rows[0]) == ["utterance_id", "system", "text", "syllables"]
    assert {"syllable", "syllable-breaks", "word-bigram", "word"} < set(metrics["systems"])
    for name, system in metrics["systems"].items():
        heard = {r["utterance_id"]: r["syllables"].split() for r in rows if r["system"] == name}
        assert list(heard) == list(tested.utterance_id)
        wrong = sum(Levenshtein.distance(said[key], own) for key, own in heard.items())
        accuracy = 100 - 100 * wrong / sum(len(said[key]) for key in heard)
        assert system["syllable_accuracy"]["value"] == pytest.approx(accuracy, abs=0.01)
        assert accuracy > 30
        assert f"<code>{name}</code>" in (out / "index.html").read_text("utf-8")


def test_only_the_bilingual_systems_hear_a_spliced_word(tested, out):
    rows = rows_of((out / "spliced.tsv").read_text("utf-8"))
    with_mandarin = Counter(row["system"] for row in rows if "《" in row["text"])
    assert with_mandarin.keys() == {"reference", "spliced-union", "spliced-merged"}
    assert with_mandarin["reference"] == len(tested)
    metrics = json.loads((out / "metrics.json").read_bytes())
    assert {"word-mandarin-tags", "word-mandarin-bigrams"} < set(metrics["systems"])
    assert metrics["bilingual"]["merges"]
    assert "<code>spliced-merged</code>" in (out / "index.html").read_text("utf-8")
    bases = Recognizer.load(out, "bilingual").system.first_pass.bases
    assert {base.lang for base in bases} == {"hak-sixian", "cmn"}


def test_extra_text_is_learned_unless_it_is_tested(out):
    assert "\tzzyzx </s>\n" in (out / "words.arpa").read_text("utf-8")
    assert json.loads((out / "metrics.json").read_bytes())["text"]["withheld_sentences"] == 1
    assert "not shown 1 sentence that" in (out / "index.html").read_text("utf-8")


def test_the_page_carries_the_font_for_rare_characters(out):
    assert "data:font/woff" in (out / "index.html").read_text("utf-8")


def test_every_test_utterance_has_a_lattice(tested, out):
    for key in tested.utterance_id:
        assert b" W=" in gzip.decompress((out / f"lattices/{key}.slf.gz").read_bytes())


@pytest.fixture(scope="module")
def learned(demo_project):
    """A training utterance's file and syllables."""
    utterance = Selection.of(Project.open(demo_project)).train[0]
    letters = [syllable.reading.rstrip("0123456789") for syllable in utterance.syllables]
    return Corpus(demo_project).audio_path(utterance.audio), letters


def test_a_bad_recording_does_not_stop_the_drafts(out, learned, tmp_path):
    (tmp_path / "bad.wav").write_text("not audio")
    result = baseline("transcribe", out, tmp_path / "bad.wav", learned[0], code=1)
    (row,) = rows_of(result.stdout)
    assert Levenshtein.distance(row["syllables"].split(), learned[1]) <= 1
    assert not row["text"].isascii()
    assert "bad.wav" in result.stderr


def test_romanized_words_stay_apart_in_a_draft():
    assert as_prose("阿母 欲 tsia̍h-pn̄g ah 無 《電腦》") == "阿母欲 tsia̍h-pn̄g ah 無《電腦》"


def test_audio_of_any_length_and_rate_is_transcribed(out, learned):
    recognizer, audio = Recognizer.load(out, "syllable"), read_audio(learned[0]).resampled(22050)
    times = int(30 / audio.duration)
    heard = recognizer.transcribe(np.tile(audio.samples, times), audio.rate)
    assert Levenshtein.normalized_distance(heard.letters, learned[1] * times) < 0.25
    assert recognizer.transcribe(audio.samples[:10], audio.rate).syllables == []


def test_a_damaged_or_missing_model_is_named(out, learned, tmp_path):
    assert "holds no recognizer" in baseline("transcribe", tmp_path, learned[0], code=2).stderr
    model = shutil.copytree(out / "model", tmp_path / "model")
    (model / "word.npz").write_bytes((model / "word.npz").read_bytes()[:5000])
    assert "word.npz is damaged" in baseline("transcribe", tmp_path, learned[0], code=1).stderr


@pytest.mark.parametrize(
    ("splits", "message"),
    [({"test": "train"}, "has no test split"), ({"train": "test"}, "too little speech")],
)
def test_a_project_that_cannot_teach_is_told_why(demo_copy, tmp_path, splits, message):
    relabel(demo_copy, splits)
    assert message in baseline("recognize", demo_copy, "--out", tmp_path / "out", code=1).stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["index.html", "metrics.json", "hypotheses.tsv"])
def test_a_users_file_in_the_way_is_found_before_training(demo_project, tmp_path, name):
    (tmp_path / name).write_text("mine")
    result = baseline("recognize", demo_project, "--out", tmp_path, code=2)
    assert name in result.stderr
    assert "Reading" not in result.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_the_second_project_must_be_mandarin(demo_project, tmp_path):
    result = baseline(
        "recognize", demo_project, "--out", tmp_path, "--mandarin", demo_project, code=2
    )
    assert "needs a project in cmn" in result.stderr


def test_without_a_dev_split_some_of_train_is_set_aside(demo_copy):
    relabel(demo_copy, {"dev": "train"})
    _, train, dev, _ = Selection.of(Project.open(demo_copy))
    assert {utterance.split for utterance in dev} == {"train"}
    assert not {utterance.id for utterance in dev} & {utterance.id for utterance in train}


def test_a_large_split_is_sampled_from_all_over(demo_project):
    split = Split(Project.open(demo_project), "train")
    whole, sample = ([record.utterance for record in split.spoken(most)] for most in (1e9, 30))
    assert sum(utterance.duration for utterance in sample) == pytest.approx(30, abs=5)
    assert whole.index(sample[-1]) > 0.8 * len(whole)
