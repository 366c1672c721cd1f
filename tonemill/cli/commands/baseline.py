import click

from tonemill.cli import baseline_recognize, baseline_synthesize


@click.group()
def command() -> None:
    """Train a small recognizer or synthesizer on a project, to see what its corpus can teach."""


command.add_command(baseline_recognize.recognize)
command.add_command(baseline_recognize.transcribe)
command.add_command(baseline_synthesize.command)
