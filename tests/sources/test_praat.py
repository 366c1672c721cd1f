import parselmouth
import pytest
import textgrid
from hypothesis import given, settings
from hypothesis import strategies as st
from parselmouth.praat import call

from tests.sources.made import short_textgrid, write
from tonemill.pipelines.readers.praat import Tier, overlaps, read_pitch_tier, read_textgrid
from tonemill.schemas.errors import DataError

FORMS = ["text", "short text", "binary"]
LABEL = '𠊎 said "好"\nagain'
END = 2.123456789012


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("praat")


def saved(thing, form, folder):
    call(thing, f"Save as {form} file", str(folder / "saved"))
    return folder / "saved"


def praat_grid():
    grid = call("Create TextGrid", 0, END, "詞 詞 tones", "tones")
    call(grid, "Insert boundary", 1, 0.5)
    call(grid, "Set interval text", 1, 1, LABEL)
    call(grid, "Insert point", 3, 0.3, "H")
    return grid


TIERS = [
    Tier("詞", [(0, 0.5, LABEL), (0.5, END, "")]),
    Tier("詞", [(0, END, "")]),
    Tier("tones", [(0.3, 0.3, "H")], is_points=True),
]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_keeps_tiers_of_one_name_and_labels_with_quotes_and_breaks(folder, form):
    assert read_textgrid(saved(praat_grid(), form, folder)) == (0, END, TIERS)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16-le", "utf-16-be", "gb18030"])
def test_any_encoding_and_tabs_for_indents_give_the_same_tiers(folder, encoding):
    text = saved(praat_grid(), "text", folder).read_text("utf-16").replace("    ", "\t")
    path = write(folder / "again", text.replace("\n", "\r\n"), encoding)
    assert read_textgrid(path, "gb18030").tiers == TIERS


@pytest.mark.parametrize("form", [*FORMS, "PitchTier spreadsheet"])
def test_a_pitch_tier_is_read_in_each_form(folder, form):
    tier = call("Create PitchTier", "f0", 0, 1)
    call(tier, "Add point", 0.123456789012, 100.5)
    assert read_pitch_tier(saved(tier, form, folder)) == [(0.123456789012, 100.5)]


def test_zero_length_and_overlapping_intervals_are_kept(folder):
    intervals = [(0, 1, "a"), (1, 1, "b"), (1, 3, "c"), (2, 4, "d")]
    (tier,) = read_textgrid(write(folder / "x", short_textgrid(("t", intervals)))).tiers
    assert tier.intervals == intervals
    assert list(overlaps(tier)) == [((1, 3, "c"), (2, 4, "d"))]


def test_faults_name_their_line(folder):
    text = short_textgrid(("t", [(0, 1, "a"), (1, 2, "b")]))
    with pytest.raises(DataError, match="line 15: expected a string"):
        read_textgrid(write(folder / "x", text.replace('"a"', "7")))
    with pytest.raises(DataError, match="holds a Sound, not a TextGrid"):
        read_textgrid(saved(parselmouth.Sound([0.0] * 9), "text", folder))


labels = st.text('a食"=! []<>1\n\u2028', max_size=6)


@settings(max_examples=40)
@given(labels.filter(str.strip), st.lists(labels, min_size=1, max_size=4))
def test_long_and_short_forms_agree_for_any_labels(folder, name, texts):
    intervals = [(n / 4, (n + 1) / 4, text) for n, text in enumerate(texts)]
    grid, tier = textgrid.TextGrid(), textgrid.IntervalTier(name.replace('"', '""'))
    for interval in intervals:
        tier.add(*interval)
    grid.append(tier)
    grid.write(str(folder / "long"))
    write(folder / "short", short_textgrid((name, intervals)))
    for form in ("long", "short"):
        assert read_textgrid(folder / form).tiers == [Tier(name, intervals)]


@pytest.mark.parametrize("form", FORMS)
def test_a_file_cut_anywhere_is_refused(folder, form):
    data = saved(praat_grid(), form, folder).read_bytes().rstrip(b"\0\n ")
    for size in range(0, len(data) - 2, 7):
        with pytest.raises(DataError, match="cut"):
            read_textgrid(write(folder / "cut", data[:size]))
