"""Each format, through its consumer's own reader where one can be installed."""

import csv
import gzip
import io
import json
import subprocess
import sys
import wave

import numpy as np
import pandas as pd
import parselmouth
import pytest
import textgrid
from parselmouth.praat import call

from tests.exports.samples import RATE, sound
from tonemill.annotators.context_labels import aligned_contexts
from tonemill.annotators.context_questions import questions
from tonemill.pipelines.exports.names import hashed_name
from tonemill.pipelines.exports.records import read_utterances

ODD = hashed_name("../a/01")
PHONES = "sil a b u sil ts iah p ng sil".split()


def lines(path):
    return path.read_text("utf-8").splitlines()


def table(path):
    return dict(line.split(" ", 1) for line in lines(path))


def wav_shape(path):
    with wave.open(path if isinstance(path, io.BytesIO) else str(path)) as file:
        assert (file.getnchannels(), file.getsampwidth()) == (1, 2)
        return file.getframerate(), file.getnframes()


def test_textgrid_opens_in_praat_beside_its_clip(export, out):
    export("textgrid", "--text", "poj")
    assert (out / "u1.TextGrid").read_bytes().startswith(b'File type = "ooTextFile"\n')
    grid, clip = (parselmouth.read(str(out / f"{ODD}.{end}")) for end in ("TextGrid", "wav"))
    labels = [call(grid, "Get label of interval", tier, 5) for tier in (2, 4, 5)]
    assert labels == ["pn̄g", "tsiah8", "tsiah3"]
    assert call(grid, "Get end time") == clip.duration == 1.6
    np.testing.assert_allclose(clip.values[0], sound().samples[2 * RATE :][:12800], atol=1e-4)


def test_textgrid_in_praatio_and_the_textgrid_package(export, out):
    export("textgrid", "--no-audio")
    assert not list(out.glob("*.wav"))
    path = str(out / "u1.TextGrid")
    assert [i.mark for i in textgrid.TextGrid.fromFile(path).getFirst("phones")] == PHONES
    grid = pytest.importorskip("praatio.textgrid").openTextgrid(path, False)
    words = [tuple(entry) for entry in grid.getTier("words").entries]
    assert words == [(0.3, 0.7, "阿母"), (0.8, 1.0, "食"), (1.0, 1.2, "飯")]


def test_pitchtier_in_praatio(export, out):
    export("pitchtier")
    tier = pytest.importorskip("praatio.data_points").open2DPointObject(str(out / "u1.PitchTier"))
    assert len(tier.pointList) == 65
    assert tier.pointList[0] == pytest.approx((0.305, 146.14), abs=0.01)


def test_lhotse(export, out):
    export("lhotse", "--trim", "0.1")
    read = {
        kind: json.loads(gzip.decompress((out / f"{kind}_dev.jsonl.gz").read_bytes()))
        for kind in ("recordings", "supervisions", "cuts")
    }
    recording, supervision, cut = read.values()
    assert (cut["recording"], cut["supervisions"]) == (recording, [supervision])
    assert wav_shape(recording["sources"][0]["source"]) == (RATE, recording["num_samples"])
    assert supervision["duration"] == recording["duration"] == 1.1
    assert supervision["alignment"]["word"][0] == ["阿母", 0.1, 0.4]


def test_kaldi_is_sorted_by_utterance_and_by_speaker_alike(export, out):
    export("kaldi")
    speakers = table(out / "train/utt2spk")
    assert list(speakers) == sorted(speakers) == ["s1-u1", f"s1.b-{ODD}"]
    assert list(speakers.values()) == sorted(speakers.values())
    assert table(out / "train/spk2utt") == {speaker: key for key, speaker in speakers.items()}
    assert table(out / "train/text")["s1-u1"] == "阿母 食 飯"
    assert "食 ts iah8" in lines(out / "local/dict/lexicon.txt")
    assert lines(out / "local/dict/nonsilence_phones.txt") == "a1 b iah8 ng7 p ts u2".split()


def test_kaldi_in_kaldiio(export, out):
    kaldiio = pytest.importorskip("kaldiio")
    export("kaldi")
    clips = kaldiio.load_scp(str(out / "train/wav.scp"), segments=str(out / "train/segments"))
    shapes = {key: (clips[key][0], len(clips[key][1])) for key in clips}
    assert shapes == dict.fromkeys(table(out / "train/text"), (16_000, 25_600))


def test_nemo(export, out):
    export("nemo", "--text", "tailo")
    entry = json.loads((out / "dev_manifest.json").read_text("ascii"))
    assert (entry["text"], entry["lang"], entry["duration"]) == ("a-bú, tsia̍h pn̄g.", "nan", 1.6)
    assert wav_shape(entry["audio_filepath"]) == (16_000, 25_600)


def test_huggingface_in_datasets(export, out, tmp_path, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    monkeypatch.setenv("HF_HOME", str(tmp_path / "home"))
    datasets = pytest.importorskip("datasets")
    export("huggingface", "--sample-rate", "16000")
    loaded = datasets.load_dataset(str(out), cache_dir=str(tmp_path / "cache"))
    assert loaded.num_rows == {"train": 2, "validation": 1}
    assert loaded["train"].features["audio"] == datasets.Audio(sampling_rate=16_000)
    row = loaded["train"].cast_column("audio", datasets.Audio(decode=False))[1]
    assert (row["id"], row["lang"], row["words"][0]["end"]) == ("../a/01", "nan", 0.7)
    assert wav_shape(io.BytesIO(row["audio"]["bytes"])) == (16_000, 25_600)


def test_ljspeech(export, out):
    export("ljspeech", "--text", "tailo-number", "--tones", "surface", "--split", "dev")
    assert lines(out / "metadata.csv") == ["u3|阿母，食飯。|a7-bu2, tsiah3 png7."]
    assert wav_shape(out / "wavs/u3.wav") == (22_050, 35_280)


def test_piper_numbers_phones_alike_in_every_split(export, out, tmp_path):
    export("piper", "--text", "phones", "--split", "dev")
    ((file, speaker, _, ids),) = csv.reader(lines(out / "metadata.csv"), delimiter="|")
    symbols = list(json.loads((out / "phonemes.json").read_text()))
    assert "".join(symbols[int(n)] for n in ids.split()) == "^_a_1_b_u_2_,_ts_iah_8_ _p_ng_7_._$"
    assert (speaker, wav_shape(out / "wavs" / file)[0]) == ("s1", 22_050)
    export("piper", "--text", "phones", "--split", "train", to=tmp_path / "train")
    assert lines(tmp_path / "train/phonemes.json") == lines(out / "phonemes.json")


def test_mfa(export, out):
    export("mfa", "--tones", "none")
    assert lines(out / "corpus/s1/u1.lab") == ["阿母 食 飯"]
    assert wav_shape(out / "corpus/s1/u1.wav") == (16_000, 25_600)
    assert lines(out / "dictionary.txt") == ["阿母\ta b u", "食\tts iah", "飯\tp ng"]


@pytest.mark.parametrize(("rate", "hop"), [(22_050, 256), (24_000, 300), (16_000, 1000)])
def test_durations_sum_to_the_frame_count(export, out, tmp_path, rate, hop):
    export("espnet", "--sample-rate", str(rate), "--hop", str(hop))
    text, durations, clips = (table(out / "dev" / n) for n in ("text", "durations", "wav.scp"))
    frames = [int(number) for number in durations["s1-u3"].split()]
    assert text["s1-u3"] == "sil a7 b u2 sil ts iah3 p ng7 sil"
    assert (len(frames), frames[-1], min(frames)) == (len(PHONES) + 1, 0, 0)
    assert sum(frames) == wav_shape(clips["s1-u3"])[1] // hop + 1

    out = tmp_path / "fastspeech2"
    export("fastspeech2", "--sample-rate", str(rate), "--hop", str(hop), to=out)
    assert lines(out / "val.txt") == ["u3|s1|{a7 b u2 sp ts iah3 p ng7}|阿母，食飯。"]
    phones = textgrid.TextGrid.fromFile(str(out / "TextGrid/s1/u3.TextGrid")).getFirst("phones")
    expected = [round(p.maxTime * rate / hop) - round(p.minTime * rate / hop) for p in phones]
    assert np.load(out / "duration/s1-duration-u3.npy").tolist() == expected
    assert sum(expected) == round(wav_shape(out / "raw/s1/u3.wav")[1] / hop)


def test_htk_in_the_textgrid_package(export, out):
    export("htk", "--text", "tailo-number")
    assert lines(out / "phones.mlf")[:4] == [
        *("#!MLF!#", '"*/u1.lab"'),
        *("0 3000000 sil", "3000000 5000000 a a-bu"),
    ]
    grids = textgrid.MLF(str(out / "phones.mlf")).grids
    assert [[phone.mark for phone in grid[0]] for grid in grids] == [PHONES] * 3
    assert lines(out / "dev.scp") == [(out / "wavs/u3.wav").as_posix()]


def test_hts_questions_get_the_same_answers_in_nnmnkwii(export, out, project):
    hts = pytest.importorskip("nnmnkwii.io.hts")
    merlin = pytest.importorskip("nnmnkwii.frontend.merlin")
    export("hts")
    labels = hts.load(str(out / "full/u1.lab"))
    assert labels.num_frames() == 320
    assert labels.silence_label_indices().tolist() == [0, 4, 9]
    binary, numeric = hts.load_question_set(str(out / "questions.hed"))
    answers = merlin.linguistic_features(labels, binary, numeric, subphone_features=None)
    contexts = aligned_contexts(next(read_utterances(project)).utterance)
    expected = [
        [question.holds(context) for question in questions(["nan"])] for context in contexts
    ]
    np.testing.assert_array_equal(answers[:, : len(binary)], expected)
    assert answers[1, len(binary) :].tolist() == [-1, 2, 1, -1, 2, 2, 1, 2, 1, 2]


def test_ctm_is_sorted_and_may_be_one_file(export, out, tmp_path):
    export("ctm")
    assert lines(out / "words.ctm")[:2] == [f"{ODD} 1 0.300 0.400 阿母", f"{ODD} 1 0.800 0.200 食"]
    export("ctm", "--text", "phones", to=tmp_path / "all.ctm")
    assert lines(tmp_path / "all.ctm") == lines(out / "phones.ctm")


def test_conllu_in_conllu_and_the_ud_validator(export, tmp_path):
    conllu = pytest.importorskip("conllu")
    path = tmp_path / "all.conllu"
    export("conllu", to=path)
    sentences = conllu.parse(path.read_text("utf-8"))
    assert [sentence.metadata["sent_id"] for sentence in sentences] == ["u1", ODD, "u3"]
    token = sentences[0][2]
    assert (token["form"], token["xpos"], token["misc"]["Surface"]) == ("食", "VC", "tsiah3")
    pytest.importorskip("udtools")
    validator = [sys.executable, "-m", "udtools.cli", "--lang", "ud", "--level", "1", str(path)]
    assert "PASSED" in subprocess.run(validator, capture_output=True, text=True).stderr


def test_prosody_has_a_row_for_each_syllable(export, out):
    export("prosody")
    rows = pd.read_parquet(out / "prosody.parquet")
    sheet = pd.read_csv(out / "prosody.csv", dtype=str, keep_default_na=False)
    assert len(rows) == len(sheet) == 12
    columns = "word word_length next_initial next_tone punctuation_after pause_after f0_c3".split()
    assert rows.loc[1, columns].tolist() == ["阿母", 2, "ts", "3", "，", 0.1, 3.0]
    assert sheet.loc[0, ["lang", "energy_db", "punctuation_after"]].tolist() == ["nan", "-20.0", ""]
