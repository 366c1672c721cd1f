from tonemill.cli.summary import expectation_lines, finding_lines


def test_findings_are_listed_worst_first_however_many_the_notes():
    counts = {"unvoiced_syllable": 1200, "clipping": 2, "low_snr": 5, "missing_audio": 1}
    lines = list(finding_lines({**counts, "bad_row": 0}))
    assert [line.split()[:2] for line in lines[:-1]] == [
        ["Errors,", "which"],
        ["1", "missing_audio"],
        ["Warnings,", "which"],
        ["5", "low_snr"],
        ["2", "clipping"],
    ]
    assert lines[-1] == "Notes, which flag nothing: 1,200 unvoiced_syllable."


def test_an_expectation_that_warned_is_not_said_to_have_passed():
    counts = {"passed": 97, "warned": 2, "failed": 0}
    assert list(expectation_lines(counts, [])) == ["97 of 99 expectations passed, and 2 warned."]
    counts = {"passed": 96, "warned": 2, "failed": 1}
    assert list(expectation_lines(counts, ["why"])) == ["1 of 99 expectations failed:", "  why"]
