"""Inputs that broke other tools, read through to words. The expected results are model-labelled."""

import json
from functools import cache
from pathlib import Path

import pytest

from tonemill.pipelines.jobs.annotate import TextPipeline

LINES = Path(__file__).with_name("cases.jsonl").read_text("utf-8").splitlines()
pipeline = cache(TextPipeline)


@pytest.mark.parametrize(
    "case", [json.loads(line) for line in LINES], ids=lambda case: case["kind"]
)
def test_case(case):
    words = [word for word in pipeline(case["lang"]).annotate(case["input"]) if word.syllables]
    if case["field"] == "words":
        found = [word.text for word in words]
    else:
        found = [getattr(syllable, case["field"]) for word in words for syllable in word.syllables]
    assert " ".join(found) in case["expect"]
