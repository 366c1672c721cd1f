import json
from pathlib import Path

import pytest

from tonemill.pipelines.jobs.annotate import annotate

LINES = (Path(__file__).parent / "data/cases.jsonl").read_text("utf-8").splitlines()
CASES = sorted(map(json.loads, LINES), key=lambda case: case["lang"])


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['kind']}: {case['input']}")
def test_inputs_that_broke_other_tools(case):
    words = [word for word in annotate(case["input"], lang=case["lang"]) if word.syllables]
    if case["field"] == "words":
        found = [word.text for word in words]
    else:
        found = [getattr(s, case["field"]) for word in words for s in word.syllables]
    assert " ".join(found) in case["expect"]
