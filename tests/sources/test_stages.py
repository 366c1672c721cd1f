import os
import tracemalloc

import numpy as np
import pytest

from tests.sources.made import codes_of, encode, first_stages, speech, tree, write, write_wav
from tonemill.pipelines import hashes, store
from tonemill.pipelines.project import Project
from tonemill.pipelines.stages import acoustics, ingest
from tonemill.pipelines.store import Store
from tonemill.schemas.errors import DataError, UsageError


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source").mkdir()
    return tmp_path / "source"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def add(source, name, samples=None, text="食飯", **options):
    write((source / name).with_suffix(".txt"), text)
    return write_wav(source / name, samples, **options)


def stored(out, row):
    return Store.of(Project(out)).samples_of(row)


def spy(monkeypatch, module, name):
    """The names of the files that a function is called on."""
    names, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda p, *a: names.append(p.name) or original(p, *a))
    return names


def test_mixed_rates_keep_their_times_in_seconds(source, out):
    for rate in (8000, 44100, 48000):
        add(source, f"{rate}.wav", rate=rate)
    for name, row in first_stages(source, out).items():
        assert (row.sample_rate, row.duration, row.status) == (int(name), 2, "ok")
        assert len(stored(out, row)) == 32000


def test_spaces_and_taigi_in_names_are_kept(source, out):
    add(source, "field trip/台語 tâi-gí.wav")
    (row,) = first_stages(source, out).values()
    assert (row.id, row.audio) == ("field trip/台語 tâi-gí", "field trip/台語 tâi-gí.wav")
    assert np.array_equal(stored(out, row), speech())


def test_a_header_that_claims_too_much_gives_the_true_length_and_a_warning(source, out):
    add(source, "a.wav", claimed_bytes=2 * (2**31 - 1))
    row = first_stages(source, out)["a"]
    assert (row.duration, row.status, codes_of(row)) == (2, "flagged", ["damaged_audio"])


def test_a_broken_file_and_an_empty_transcript_are_named_and_the_rest_finish(source, out):
    add(source, "good.wav")
    add(source, "empty.wav", speech(pitch=200), text=" \n")
    tree(source, {"broken.wav": b"RIFF" + bytes(60), "broken.txt": "食"})
    rows = first_stages(source, out)
    assert {name: codes_of(row) for name, row in rows.items()} == {
        "broken": ["unreadable_audio"],
        "empty": ["empty_transcript"],
        "good": [],
    }
    assert rows["broken"].findings[0].message.startswith("broken.wav is not audio")


def test_times_and_lengths_are_checked_against_the_audio(source, out):
    write_wav(source / "a.wav")
    lines = [
        "id,audio,text,start,end,duration",
        "near,a.wav,食,0.1,2.005,",
        "far,a.wav,食,0.2,200,",
    ]
    lines += ["past,a.wav,食,5,6,", "stated,a.wav,食,,,180"]
    rows = first_stages(write(source / "list.csv", "\n".join(lines)), out)
    assert [(row.duration, codes_of(row)) for row in rows.values()] == [
        (1.9, []),
        (1.8, ["segment_outside_audio"]),
        (1, ["empty_segment"]),
        (2, ["wrong_duration"]),
    ]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "holds no recordings or transcripts"),
        ({"a.wav": "", "b.wav": "", "c.txt": "食"}, "missing_transcript, in 2 of 3 rows"),
        ({"a.wav": "junk", "a.txt": "食"}, "unreadable_audio, in 1 of 1 rows"),
        ({"a.pcm": "junk", "a.txt": "食"}, "acoustics.raw_rate"),
        ({"manifest.tsv": "audio\ttext\ngone.wav\t食"}, "line 2: gone.wav does not exist"),
    ],
)
def test_a_source_with_nothing_usable_gives_the_commonest_cause(source, out, files, cause):
    with pytest.raises(DataError, match=cause):
        first_stages(tree(source, files), out)


def test_times_in_the_wrong_unit_leave_nothing_usable(source, out):
    write_wav(source / "a.wav")
    with pytest.raises(DataError, match=r"starts at 500\.00 s, but a\.wav lasts 2\.00 s"):
        first_stages(write(source / "list.csv", "audio,text,start\na.wav,食,500"), out)


def test_a_language_must_come_from_somewhere(source, out):
    with pytest.raises(UsageError, match="Pass --lang"):
        first_stages(write(source / "a.txt", "食"), out, ingest__lang="")
    rows = first_stages(write(source / "a.csv", "text,lang\n食,nan"), out, ingest__lang="")
    assert [(row.lang, row.status) for row in rows.values()] == [("nan", "ok")]


def test_only_replaced_audio_is_read_again_even_if_size_and_date_are_kept(source, out, monkeypatch):
    monkeypatch.setattr(hashes, "_TICK_NS", -(10**9))
    path = add(source, "a.wav")
    add(source, "b.wav", speech(pitch=200))
    first_stages(source, out)
    before = path.stat()
    write_wav(path, speech(pitch=99))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    hashed, decoded = (
        spy(monkeypatch, hashes, "content_hash"),
        spy(monkeypatch, acoustics, "_decode"),
    )
    rows = first_stages(source, out)
    assert hashed == decoded == ["a.wav"]
    assert np.array_equal(stored(out, rows["a"]), speech(pitch=99))


def test_a_damaged_list_of_hashes_is_made_again(source, out):
    add(source, "a.wav")
    write(out / "interim" / "store" / hashes.FILE_NAME, "junk" * 500)
    assert first_stages(source, out)["a"].status == "ok"


def test_a_file_that_was_out_of_reach_is_tried_again(source, out, monkeypatch):
    add(source, "a.wav")
    add(source, "b.wav", speech(pitch=200))
    original = hashes.content_hash

    def forbidden(path):
        if path.name == "b.wav":
            raise PermissionError(13, "Permission denied")
        return original(path)

    with monkeypatch.context() as patch:
        patch.setattr(hashes, "content_hash", forbidden)
        (finding,) = first_stages(source, out)["b"].findings
    assert finding.message == "b.wav cannot be read: Permission denied."
    assert first_stages(source, out)["b"].status == "ok"


def test_editing_a_transcript_leaves_the_list_of_recordings_alone(source, out):
    def listed(text):
        add(source, "a.wav", text=text)
        first_stages(source, out)
        return [part.read_bytes() for part in (out / "interim" / "recordings").iterdir()]

    add(source, "b.wav", speech(pitch=200))
    assert listed("食飯") == listed("")


def test_long_recordings_are_spread_over_shards(source, out, monkeypatch):
    monkeypatch.setattr(ingest, "LONG_RECORDING_BYTES", 60_000)
    monkeypatch.setattr(ingest, "SHARD_BYTES", 100_000)
    for number in range(5):
        add(source, f"{number}.wav", speech(pitch=100 + number))
    assert len(first_stages(source, out)) == 5
    assert len(list((out / "interim" / "recordings").iterdir())) == 3


def test_a_long_recording_is_never_whole_in_memory(source, out, monkeypatch):
    monkeypatch.setattr(store, "_SPOOL_BYTES", 2**18)
    add(source, "a.wav", np.tile(speech(), 120))
    tracemalloc.start()
    row = first_stages(source, out)["a"]
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert row.duration == 240
    assert peak < 240 * 16000 * 2


@pytest.mark.parametrize("gain", [8, 1 / 256])
def test_the_store_neither_clips_loud_audio_nor_coarsens_faint(source, out, gain):
    add(source, "a.wav", gain * speech(), bits=32)
    row = first_stages(source, out)["a"]
    assert np.array_equal(stored(out, row), gain * speech())
    assert "clipping" not in codes_of(row)


def test_a_copy_is_found_in_another_shard_and_format_but_other_segments_are_not(source, out):
    write_wav(source / "a.wav")
    write_wav(source / "b.wav")
    encode(source / "c.flac", "flac", speech())
    lines = "id,audio,text,start\na,a.wav,一,\nb,b.wav,二,\nc,c.flac,三,\nd,a.wav,四,0.1"
    rows = first_stages(write(source / "list.csv", lines), out, ingest__shard_size=1)
    assert [codes_of(row) for row in rows.values()] == [[], *[["duplicate_recording"]] * 2, []]
    assert rows["c"].findings[0].message == "The audio is the same as that of a."


def test_the_demo_has_one_clipped_file_and_no_other_fault_of_sound(demo_corpus, out):
    rows = first_stages(demo_corpus, out, ingest__lang="hak-sixian").values()
    assert [f.code for row in rows for f in row.findings if f.stage == "acoustics"] == ["clipping"]
