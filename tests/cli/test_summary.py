from tonemill.cli.summary import expectation_lines, finding_lines


def test_findings_are_listed_worst_first():
    lines = finding_lines({"clipping": 2, "low_snr": 1500, "missing_audio": 1, "bad_row": 0})
    expected = [["1", "missing_audio"], ["1,500", "low_snr"], ["2", "clipping"]]
    assert [line.split()[:2] for line in lines] == expected


def test_an_expectation_that_warned_is_not_said_to_have_passed():
    counts = {"passed": 97, "warned": 2, "failed": 0}
    assert list(expectation_lines(counts, [])) == ["97 of 99 expectations passed, and 2 warned."]
    counts = {"passed": 96, "warned": 2, "failed": 1}
    assert list(expectation_lines(counts, ["why"])) == ["1 of 99 expectations failed:", "  why"]
