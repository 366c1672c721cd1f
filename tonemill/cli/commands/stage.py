from pathlib import Path

import click

from tonemill.pipelines.building.recipe import STAGES


@click.command("stage", hidden=True)
@click.argument("name", type=click.Choice(list(STAGES)))
def command(name: str) -> None:
    """Run one stage of the project in this folder. This is what dvc.yaml calls."""
    from tonemill.pipelines.building import relay
    from tonemill.pipelines.building.run_stage import run_stage
    from tonemill.pipelines.project import Project

    with relay.to_parent():
        run_stage(Project.open(Path.cwd()), name)
