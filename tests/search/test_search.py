import csv
import wave

import pytest
from click.testing import CliRunner
from msgspec.structs import replace

from tests.exports.samples import RATE, make_project, spoken
from tonemill.cli.main import cli
from tonemill.pipelines.jobs.search import search_project
from tonemill.reports.concordance.query import parse
from tonemill.reports.terminal import width

TAIPEI = (("臺北", "Nc", "tai5 pak4", "7 4", None), ("tī", "P", "ti7", "3", None))
HAKKA = (("𠊎", "Nh", "ngai11", "11", None), ("食", "VC", "siid5", "5", None))
FORMULA = (("=1+1", "FW", "?", "?", "\x1b[2J"),)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    utterances = [
        spoken("meal", offset=1.0),
        spoken("臺北/1", TAIPEI),
        spoken("hakka", HAKKA, "hak-sixian"),
        spoken("phones", [(phone, None, phone, "?", None) for phone in ("E", "e", "a:")], "phones"),
        replace(spoken("=text", FORMULA, audio=None), phones=(), duration=None),
    ]
    return make_project(tmp_path_factory.mktemp("search"), utterances)


def run(project, *arguments):
    return CliRunner().invoke(cli, ["search", str(project.root), *map(str, arguments)])


@pytest.mark.parametrize(
    ("query", "matches"),
    [
        ("食", ["食", "食"]),
        ("母食", ["母，食"]),
        ("阿母，食飯。", ["阿母，食飯"]),
        ("word:母", []),
        ("word:阿?", ["阿母"]),
        ("台北", ["臺北"]),
        ("𠊎", ["𠊎"]),
        ("tsiah8-png7", ["食飯"]),
        ("tsiah8png7", ["食飯"]),
        ("Chia̍h-pn̄g", ["食飯"]),
        ("tsiah", ["食"]),
        ("tsiah4", []),
        ("食png", ["食飯"]),
        ("ngaiˇ", ["𠊎"]),
        ("TĪ", ["tī"]),
        ("Na", ["阿母", "飯"]),
        ("tag:N* VC", ["阿母，食", "𠊎食"]),
        ("1-2", ["阿母"]),
        ("[4-5]-[47]", ["臺北", "北tī"]),
        ("11 5", ["𠊎食"]),
        ("surface:3-*", ["食飯"]),
        ("surface:tsiah3", ["食"]),
        ("食&siid", ["食"]),
        ("Na & *", ["飯"]),
        ("飯&break:B1", ["飯"]),
        ("飯臺", []),
        ("E a:", []),
        ("e a:", ["e a:"]),
        ("<script>", []),
        ("[", []),
    ],
)
def test_queries(project, query, matches):
    assert [hit.match for hit in search_project(project, parse(query))] == matches


def test_a_hit_has_its_context_times_and_prosody(project):
    [hit] = search_project(project, parse("母 tsiah"))
    assert (hit.left, hit.match, hit.right) == ("阿", "母，食", "飯。")
    assert (hit.reading, hit.surface, hit.pos) == ("bu2 tsiah8", "bu2 tsiah3", "Na VC")
    assert (hit.start, hit.end, hit.duration, hit.f0_mean) == (0.5, 1.0, 0.5, 150.0)


def test_matches_line_up_in_a_terminal(project):
    header, *lines = run(project, "[3-8]").stdout.splitlines()
    ends = {width(line[: line.rindex(" -20") + 4]) for line in lines}
    assert ends == {header.index("dB") + 2}
    assert len(lines) == 6


def test_a_transcript_stays_text(project, tmp_path):
    assert "\\x1b[2J" in run(project, "=1+1").stdout
    result = run(project, "=1+1", "--csv", tmp_path / "hits.csv")
    assert (result.stdout, result.stderr) == ("", f"1 match in {tmp_path / 'hits.csv'}.\n")
    with (tmp_path / "hits.csv").open(encoding="utf-8-sig", newline="") as file:
        [row] = csv.DictReader(file)
    assert (row["utterance_id"], row["match"], row["start"]) == ("'=text", "'=1+1", "")


def test_clips_are_cut_from_the_recording(project, tmp_path):
    folder = tmp_path / "clips"
    assert run(project, "7", "--clips", folder).exit_code == 0
    names = sorted(path.name for path in folder.iterdir())
    assert names[:2] == ["hits.csv", "meal_001000.wav"]
    assert names[2].startswith("臺北_1-")
    with wave.open(str(folder / names[1])) as clip:
        cut = clip.readframes(RATE)
    with wave.open(str(project.root.parent / "source" / "speech.wav")) as whole:
        whole.setpos(2 * RATE)
        assert cut == whole.readframes(RATE // 5)
    assert "is not empty" in run(project, "7", "--clips", folder).stderr


def test_the_limit_and_an_empty_result(project):
    assert run(project, "*", "--limit", 2).stderr == "2 matches.\n"
    result = run(project, "無")
    assert (result.exit_code, result.output) == (0, "0 matches.\n")


@pytest.mark.parametrize(
    "arguments", [[" "], ["tag:"], ["食&"], ["tones:2"], ["食", "--csv", "a.yaml"]]
)
def test_wrong_calls(project, arguments):
    assert run(project, *arguments).exit_code == 2
