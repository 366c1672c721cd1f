"""The `tonemill` command. Each subcommand is imported only when it is called."""

import io
import os
import pkgutil
import sys
from importlib import import_module

import click

from tonemill import __version__
from tonemill.cli import commands
from tonemill.schemas.errors import TonemillError, describe

# Several BLAS threads in each of several processes are many times slower than one, and their
# sums can differ in the last bit.
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        command.name = cmd_name
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except TonemillError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(error.exit_code)
        except BrokenPipeError:
            raise  # click ends quietly, as `tonemill text | head` should.
        except OSError as error:
            raise click.ClickException(describe(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="tonemill")
def cli() -> None:
    """Turn Taigi and Hakka recordings and transcripts into validated Parquet tables."""


def main() -> None:
    for variable in _THREAD_VARIABLES:
        os.environ[variable] = "1"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    cli(prog_name="tonemill")
