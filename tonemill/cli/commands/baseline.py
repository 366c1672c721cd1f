import click


@click.group()
def command() -> None:
    """Train a small recognizer or synthesizer on a project, to see what its corpus can teach."""
