"""Alignment.

Every model is trained from a flat start on the corpus that it then aligns. The peer is CMU
Sphinx with tied triphones (`peers/sphinx_peer.py`), trained on the same readings.

- **Boundaries** are scored against TIMIT's human labels, which training never sees. They were
  seen when a few general constants were chosen, such as the weight of spectral change.
- **The voicing check** (`peers/voicing_check.py`) needs no labels: after a voiceless initial, the
  final should start where Praat finds voicing. TIMIT's human labels score 89% on it. Here it
  is handed the audio as tonemill decoded it, for both aligners, instead of starting ffmpeg.
- **Readings** are those of taigi-lanlai built from Han alone, against its published Tâi-lô, with
  tones. The audio cannot mend a reading that differs only in tone, or that no dictionary offers.
  The toneless figure counts only errors in consonants and vowels. The evidence that it takes
  to overrule the text model was chosen on this corpus.
- **Transcript checks** run on one copy of taigi-lanlai, written in its published readings, in
  which 5% of the transcripts are swapped for others of as many syllables and 30% have one
  syllable dropped, added or replaced at random. The aligner trains on that copy. A fault is at
  the right place if a finding comes within 0.1 s of where the true transcript puts it. The
  thresholds were chosen on another random draw from the same recordings; that for an extra
  syllable with no energy peak, on this draw and on the Hakka corpora.
- **Long recordings** are taigi-lanlai's, joined into files of up to 20 minutes with one plain Han
  transcript each and no speaker. The corpus holds nothing else.
- **CPU time** is that of the `train` and `align` processes, start-up and features included, with
  numba's kernels already compiled. Sphinx's includes its decoding of the MP3 files.
"""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np

from benchmarks import _altered as altered
from benchmarks._sphinx import sphinx
from benchmarks._stages import Staged, phones_table, store_of, utterances_of
from benchmarks._voicing import within_20_ms
from benchmarks.harness import LANGUAGES, Bench, Figure
from tonemill.lexicons.syllable import letters_of
from tonemill.schemas.findings.alignment import TRANSCRIPT_MISMATCH
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance

TIMIT, TAIGI, HAKKA = "english-timit", "taigi-lanlai", "hakka-sixian-sentences"
NEAR = 0.1


def measure(bench: Bench) -> Iterator[Figure]:
    def staged(corpus: str) -> Staged:
        return Staged(bench, bench.manifest(corpus), LANGUAGES[corpus], f"aligned-{corpus}")

    yield from _boundaries(bench, staged(TIMIT).root)
    taigi = staged(TAIGI)
    yield from _against_sphinx(bench, taigi)
    published = [utterance for utterance in utterances_of(taigi.root) if utterance.phones]
    yield from _checks(bench, taigi.root, published)
    root = bench.manifest(TAIGI).parent
    rows = ((u.id, root / (u.audio or ""), u.speaker, u.text_raw) for u in published)
    manifest = altered.write_manifest(bench.work / "han.tsv", rows)
    han = Staged(bench, manifest, "nan", "aligned-han", decoded=taigi.root)
    yield from _readings(han.root, published)
    yield from _long(bench, han)
    yield from _hakka(bench, bench.project(HAKKA))


def _boundaries(bench: Bench, timit: Path) -> Iterator[Figure]:
    gold = bench.manifest(TIMIT).with_name("boundaries.tsv")
    ours = bench.script("score.py", "boundaries", gold, phones_table(bench, timit))
    peer = bench.script("score.py", "boundaries", gold, sphinx(bench, TIMIT).phones)
    mean, near = "mean_error_ms", "within_20ms"
    yield Figure(f"{TIMIT}: mean error", ours[mean], "ms", at_most=9, peer=f"Sphinx {peer[mean]}")
    yield Figure(f"{TIMIT}: within 20 ms", ours[near], "%", 89, peer=f"Sphinx {peer[near]}")


def _against_sphinx(bench: Bench, taigi: Staged) -> Iterator[Figure]:
    peer = sphinx(bench, TAIGI)
    tables = phones_table(bench, taigi.root), peer.phones
    ours, theirs = within_20_ms(bench, TAIGI, "nan", taigi.root, *tables)
    yield Figure(f"{TAIGI}: voicing check, 20 ms", ours, "%", 92, peer=f"Sphinx {theirs}")
    both = f"{taigi.aligner_seconds:.0f} s; Sphinx {peer.cpu_seconds:.0f} s"
    ratio = taigi.aligner_seconds / peer.cpu_seconds
    yield Figure(f"{TAIGI}: CPU time over Sphinx's", ratio, at_most=0.25, peer=both)
    yield Figure(f"{TAIGI}: flagged by `align`", _flagged(taigi.root), "%")


def _hakka(bench: Bench, hakka: Path) -> Iterator[Figure]:
    [near] = within_20_ms(bench, HAKKA, "hak", hakka, phones_table(bench, hakka))
    yield Figure(f"{HAKKA}: voicing check, 20 ms", near, "%", at_least=85)
    yield Figure(f"{HAKKA}: flagged by `align`", _flagged(hakka), "%")


def _checks(bench: Bench, taigi: Path, published: list[Utterance]) -> Iterator[Figure]:
    manifest = bench.work / "faults.tsv"
    faults = altered.with_faults(published, bench.manifest(TAIGI).parent, manifest)
    project = Staged(bench, manifest, "nan", "faults", decoded=taigi).root
    found = {utterance.id: _warnings(utterance) for utterance in utterances_of(project)}
    swapped = {name for name, fault in faults.items() if fault.kind == "swapped"}
    mismatched = {
        name for name, own in found.items() if any(f.code == TRANSCRIPT_MISMATCH.name for f in own)
    }
    caught = _share(name in mismatched for name in swapped)
    yield Figure(f"{len(swapped)} swapped transcripts: `transcript_mismatch`", caught, "%", 95)
    untouched = found.keys() - faults.keys()
    wrongly = _share(name in mismatched for name in untouched)
    yield Figure(f"{len(untouched)} untouched: `transcript_mismatch`", wrongly, "%", at_most=1)
    for kind in altered.EDITS:
        own = [_is_placed(f, found[name]) for name, f in faults.items() if f.kind == kind]
        yield Figure(f"{len(own)} syllables {kind}: found in place", _share(own), "%", 70)
    flagged = _share(found[name] for name in untouched)
    yield Figure(f"{len(untouched)} untouched: flagged", flagged, "%", at_most=5)


def _is_placed(fault: altered.Fault, findings: list[Finding]) -> bool:
    timed = ((f.start, f.end) for f in findings if f.start is not None and f.end is not None)
    return any(start < fault.end + NEAR and end > fault.start - NEAR for start, end in timed)


def _readings(han: Path, published: list[Utterance]) -> Iterator[Figure]:
    gold = {utterance.id: utterance.syllables for utterance in published}

    def errors(stage: str, part: Callable[[str], str]) -> int:
        return sum(
            part(ours.reading or "") != part(theirs.reading or "")
            for utterance in utterances_of(han, stage)
            if len(utterance.syllables) == len(gold[utterance.id])
            for ours, theirs in zip(utterance.syllables, gold[utterance.id], strict=True)
        )

    for kind, part, target in (("reading errors", str, 25), ("toneless errors", letters_of, None)):
        before, after = errors("tag", part), errors("align", part)
        measure = f"Han alone: {kind} removed by the audio ({before} to {after})"
        yield Figure(measure, 100 * (1 - after / before), "%", at_least=target)
    yield Figure("Han alone: flagged by `align`", _flagged(han), "%")


def _long(bench: Bench, han: Staged) -> Iterator[Figure]:
    manifest = bench.work / "long" / "manifest.tsv"
    aligned = [utterance for utterance in utterances_of(han.root) if utterance.phones]
    expected = altered.joined(aligned, store_of(han.root), manifest)
    long = Staged(bench, manifest, "nan", "aligned-long")
    starts = [
        piece.offset + phones[0].start if phones else np.inf
        for piece in utterances_of(long.root)
        for phones in piece.syllable_phones()
    ]
    near = np.abs(np.concatenate(list(expected.values())) - starts) <= 0.03
    yield Figure("Long recordings: syllable starts within 30 ms", _share(near), "%", at_least=95)
    peak = max(run.peak_megabytes for run in long.runs.values())
    yield Figure("Long recordings: peak memory", peak, "MB", at_most=2000)
    ratio = long.aligner_seconds / han.aligner_seconds
    yield Figure("Long recordings: CPU time over that of the short ones", ratio)


def _flagged(project: Path) -> float:
    return _share(map(_warnings, utterances_of(project)))


def _warnings(utterance: Utterance) -> list[Finding]:
    return [finding for finding in utterance.findings if finding.stage == "align"]


def _share(cases: Iterable[object]) -> float:
    return 100 * float(np.mean([bool(case) for case in cases]))
