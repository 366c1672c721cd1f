"""Build, export, edit, rebuild and export again, on the demo and through the command line."""

import json

import pytest
from parselmouth.praat import call

from tests.corrections.praat import Praat
from tests.support import run_tonemill
from tonemill import Corpus
from tonemill.pipelines.demo.corpus import CLIPPED, MISTRANSCRIBED
from tonemill.pipelines.sheet_writer import write_sheet

ODD_TEXT = '<script>=1+1 a|"b'


def rows(frame, key):
    return frame[frame.utterance_id == key].reset_index(drop=True)


def test_the_loop(demo_copy, tmp_path):
    corpus, corrections = Corpus(demo_copy), demo_copy / "corrections"
    before = corpus.utterances.set_index("utterance_id")
    assert before.status[CLIPPED] == "flagged"
    edited, repitched, excluded = before.index[before.status == "ok"][:3]
    first, second = rows(corpus.syllables, edited).iloc[:2].itertuples()
    old_f0 = rows(corpus.pitch, repitched).f0

    for form in ("textgrid", "pitchtier"):
        run_tonemill("export", demo_copy, "--format", form, "--out", tmp_path / form)
    grid = Praat(tmp_path / f"textgrid/{edited}.TextGrid")
    grid.move("syllables", first.start, first.start - 0.03)
    grid.type("syllables", second.end - 0.01, "fongˊ")
    grid.type("breaks", first.end - 0.01, "B2-3")
    grid.type("pos", first.end - 0.01, "Nb")
    grid.save(corrections / f"{edited}.TextGrid")
    grid.save(corrections / "nobody.TextGrid")
    tier = Praat(tmp_path / f"pitchtier/{repitched}.PitchTier")
    call(tier.grid, "Multiply frequencies", 0, 100, 1.05)
    tier.save(corrections / f"{repitched}.PitchTier")
    sheet = [("id", "text", "exclude", "accept"), (CLIPPED, "", "", "all")]
    sheet += [(excluded, "", "yes", ""), (MISTRANSCRIBED, f"食飯{ODD_TEXT}", "", "")]
    write_sheet(corrections / "corrections.csv", sheet)
    kept = {path: path.read_bytes() for path in corrections.iterdir()}

    early = run_tonemill("export", demo_copy, "--format", "ctm", "--out", tmp_path / "early.ctm")
    assert "changed since the last build" in early.stderr
    run_tonemill("build", demo_copy)

    assert {path: path.read_bytes() for path in corrections.iterdir()} == kept
    after = corpus.utterances.set_index("utterance_id")
    assert (after.status[CLIPPED], after.status[excluded]) == ("ok", "rejected")
    assert after.split.equals(before.split)
    syllables = corpus.syllables
    assert syllables.corrected.dropna().tolist() == ["start break_after", "reading"]
    new_first, new_second = rows(syllables, edited).iloc[:2].itertuples()
    lengths = [row.initial_duration + row.final_duration for row in (first, new_first)]
    assert lengths[1] - lengths[0] == pytest.approx(0.03)
    assert (new_first.break_after, new_second.reading) == ("B2-3", "fong24")
    assert rows(corpus.words, edited).pos[0] == "Nb"
    frames = rows(corpus.pitch, repitched)
    assert frames.f0.tolist() == pytest.approx((old_f0 * 1.05).tolist(), abs=0.02, nan_ok=True)
    assert set(corpus.pitch.query("repair == 'corrected'").utterance_id) == {repitched}
    assert "unmatched_correction" in set(corpus.findings.code)

    out = tmp_path / "nemo"
    arguments = "--format nemo --text raw --include-flagged --include-rejected".split()
    result = run_tonemill("export", demo_copy, *arguments, "--out", out)
    assert "1 excluded" in result.stdout and not result.stderr
    lines = (line for path in out.glob("*.json") for line in path.read_text().splitlines())
    texts = {entry["utterance_id"]: entry["text"] for entry in map(json.loads, lines)}
    assert texts[MISTRANSCRIBED] == f"食飯{ODD_TEXT}"
    assert set(after.index) - set(texts) >= {excluded}
    run_tonemill("export", demo_copy, "--format", "textgrid", "--out", tmp_path / "textgrid")
    grid = Praat(tmp_path / f"textgrid/{edited}.TextGrid")
    assert grid.label("phones", second.end - 0.01) == "ong"
    assert not (tmp_path / f"textgrid/{excluded}.TextGrid").exists()
