"""HTS full-context and monophone labels, with their questions and clips."""

from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.annotators.context_labels import HTK_UNITS, aligned_contexts
from tonemill.annotators.context_questions import numeric_question_lines, questions
from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    def add(item: Item) -> None:
        phones = item.utterance.phones
        times = [f"{round(p.start * HTK_UNITS)} {round(p.end * HTK_UNITS)}" for p in phones]
        timed = list(zip(times, aligned_contexts(item.utterance), strict=True))
        job.save_clip(item)
        job.out.write_lines(f"full/{item.name}.lab", (f"{t} {c.label()}" for t, c in timed))
        job.out.write_lines(f"mono/{item.name}.lab", (f"{t} {c.phone}" for t, c in timed))
        job.out.stream(f"{item.split}.list").write(f"{item.name}\n")

    yield add
    asked = questions(job.distinct("words", "lang"), job.distinct("phones", "phone"))
    lines = [question.line() for question in asked]
    job.out.write_lines("questions.hed", [*lines, *numeric_question_lines()])
    job.out.write_lines("questions-binary.hed", lines)  # HTS itself knows no `CQS`.


FORMAT = Format(_writer, "sample_rate trim", Options(sample_rate=16_000), needs_times=True)
