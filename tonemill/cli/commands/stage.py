from pathlib import Path

import click

from tonemill.pipelines.recipe import STAGES


@click.command("stage", hidden=True)
@click.argument("name", type=click.Choice(list(STAGES)))
def command(name: str) -> None:
    """Run one stage of the project in this folder. This is what dvc.yaml calls."""
    from tonemill.pipelines import relay
    from tonemill.pipelines.project import Project
    from tonemill.pipelines.run_stage import run_stage

    with relay.to_parent():
        run_stage(Project.open(Path.cwd()), name)
