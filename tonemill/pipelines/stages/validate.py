"""Check the tables. The stage succeeds even if they fail, so that the report gets written."""

import msgspec

from tonemill.pipelines.context import StageContext
from tonemill.pipelines.jobs.validation import validate_tables
from tonemill.pipelines.parallel.workers import Workers

OUTCOMES = "validate/outcomes.json"
FAILURES = "validate/failures.json"


def run(context: StageContext, workers: Workers) -> None:
    outcomes = validate_tables(context.project, context.settings, workers)
    failures = [outcome.describe() for outcome in outcomes if outcome.verdict == "failed"]
    for name, value in ((OUTCOMES, outcomes), (FAILURES, failures)):
        context.output(f"interim/{name}").write_bytes(
            msgspec.json.format(msgspec.json.encode(value))
        )
