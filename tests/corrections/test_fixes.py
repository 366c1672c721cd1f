import pytest
from msgspec.structs import replace

from tests.exports.samples import spoken
from tests.sources.made import write, xlsx
from tonemill.pipelines.corrections.fixes import accept_findings, fix_transcripts
from tonemill.pipelines.corrections.starter import create_corrections
from tonemill.pipelines.sheet_writer import write_sheet
from tonemill.schemas.findings import source
from tonemill.schemas.findings.corrections import STALE_CORRECTION

ROW = spoken(given_romanization="a-bú, tsia̍h pn̄g.")


@pytest.fixture
def sheet(desk):
    desk.publish(ROW)

    def write(text, encoding="utf-8"):
        (desk.project.corrections / "fixes.csv").write_text(text, encoding)
        return desk.context()

    return write


def test_the_starter_sheet_changes_nothing_and_is_never_rewritten(desk):
    desk.publish(ROW)
    desk.project.corrections.rmdir()
    create_corrections(desk.project)
    assert not desk.resolve(model=ROW).findings
    assert not desk.corpus_findings()
    path = desk.project.corrections / "corrections.csv"
    path.write_text("mine")
    create_corrections(desk.project)
    assert path.read_text() == "mine"


@pytest.mark.parametrize(
    ("cells", "text", "romanization", "columns"),
    [
        ("阿爸，食飯。,,", "阿爸，食飯。", None, "text_raw"),
        ("！,。,", "阿母，食飯！", ROW.given_romanization, "text_raw"),
        (",阿母，,tsiah8 png7", "食飯。", "tsiah8 png7", "text_raw romanization"),
        (",,a1 bo2 tsiah8 png7", ROW.text_raw, "a1 bo2 tsiah8 png7", "romanization"),
        ("阿母，食飯。,,", ROW.text_raw, ROW.given_romanization, ""),
    ],
)
def test_transcript_fixes(sheet, cells, text, romanization, columns):
    context = sheet(f"ID,Text,Old text,romanization\nu1,{cells}\n", "utf-16")
    fixed, other = fix_transcripts(context, [ROW, replace(ROW, id="u2")])
    assert (fixed.text_raw, fixed.given_romanization) == (text, romanization)
    assert (fixed.corrected, fixed.status) == (tuple(columns.split()), "ok")
    assert other == replace(ROW, id="u2")


@pytest.mark.parametrize("text", ["<script>", "=1+1", 'a|"b'])
def test_a_transcript_rescues_an_empty_row_and_stays_text(desk, sheet, text):
    write_sheet(desk.project.corrections / "fixes.csv", [("id", "text"), ("=u1", text)])
    empty = replace(ROW, id="=u1", text_raw="", findings=(source.EMPTY_TRANSCRIPT.found("Empty."),))
    (fixed,) = fix_transcripts(desk.context(), [empty])
    assert (fixed.text_raw, fixed.status) == (text, "ok")


def test_a_fix_for_words_that_are_gone_is_stale(sheet):
    (fixed,) = fix_transcripts(sheet("id,text,old_text\nu1,飲,啉\n"), [ROW])
    assert (fixed.text_raw, fixed.status) == (ROW.text_raw, "flagged")
    assert fixed.findings[0].message.startswith("corrections/fixes.csv, line 2:")


def test_an_exclusion_rejects_before_training(sheet):
    context = sheet("id,exclude\nu1,a cough\nu2,Ｎｏ.\nu3,TRUE\n")
    rows = fix_transcripts(context, [replace(ROW, id=key) for key in ("u1", "u2", "u3")])
    assert [row.status for row in rows] == ["rejected", "ok", "rejected"]
    assert rows[0].findings[0].message.endswith("a cough")


def test_every_worksheet_is_read_and_an_id_keeps_the_zeros_that_it_shows(desk):
    desk.publish(ROW)
    texts = {"A1": "id", "B1": "text", "A2": (1, "000"), "B2": "好"}
    exclusions = {"A1": "id", "B1": "exclude", "A2": "u2", "B2": "yes"}
    write(desk.project.corrections / "fixes.xlsx", xlsx(texts, exclusions))
    one, two = fix_transcripts(desk.context(), [replace(ROW, id=key) for key in ("001", "u2")])
    assert (one.text_raw, two.status) == ("好", "rejected")
    assert "fixes.xlsx, worksheet 's2', line 2" in two.findings[0].message


def test_a_piece_is_fixed_in_its_row_and_only_it_is_marked(desk, sheet):
    context = sheet("id,text,old_text,exclude\nu1#0002,麵,飯,\nu1#0003,,,yes\nu1#0004,好,,\n")
    (row,) = fix_transcripts(context, [ROW])
    assert (row.text_raw, row.status) == ("阿母，食麵。", "ok")
    assert row.excluded_pieces == ("u1#0003",)
    pieces = [desk.resolve(model=replace(row, id=f"u1#000{n}")) for n in range(1, 5)]
    assert [piece.corrected for piece in pieces] == [(), ("text_raw",), ("status",), ()]
    assert [piece.status for piece in pieces] == ["ok", "ok", "rejected", "flagged"]
    assert not pieces[2].phones


@pytest.mark.parametrize(
    ("row", "severities"),
    [
        ("u1,segment_outside_audio", "info warning error"),
        ("*,stale_correction; missing_audio", "warning info error"),
        ("u1,all", "info info error"),
        ("u2,all", "warning warning error"),
    ],
)
def test_warnings_can_be_accepted_and_errors_cannot(sheet, row, severities):
    found = (source.SEGMENT_OUTSIDE_AUDIO, STALE_CORRECTION, source.MISSING_AUDIO)
    utterance = ROW.with_findings(*(code.found(".") for code in found))
    accepted = accept_findings(sheet(f"id,accept\n{row}\n"), utterance)
    assert [finding.severity for finding in accepted.findings] == severities.split()


def test_rows_that_cannot_be_used_are_findings(desk, sheet):
    sheet("id,text,accept\nu1,,stale_corection\n,好,\nu1,好,,嗎\n*,好,\n7,好,\n")
    (desk.project.corrections / "list.tsv").write_text("u1\nu2\n")
    desk.resolve(model=ROW)
    expected = [
        "line 2: Unknown finding 'stale_corection'. Did you mean 'stale_correction'?",
        "line 3: the row has no id",
        "line 4: the row has more cells",
        "line 5: the id * can only accept",
        "corrections/list.tsv needs a header",
        "line 6: no utterance has the id '7'",
    ]
    for part, finding in zip(expected, desk.corpus_findings(), strict=True):
        assert part in finding.message
