"""The `tonemill` command: its subcommands, and how their errors are printed."""

import io
import os
import sys

import click

from tonemill import __version__
from tonemill.cli.commands import (
    baseline,
    build,
    convert,
    coverage,
    demo,
    export,
    lexicon,
    pitch,
    search,
    stage,
    text,
    train,
    validate,
)
from tonemill.reports.terminal import printable
from tonemill.schemas.errors import TonemillError, describe

# Several BLAS threads in each of several processes are many times slower than one, and their
# sums can differ in the last bit.
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")

_FOR_PROJECTS = (demo, build, validate, export, coverage, search, baseline, stage)
_STANDALONE = (text, convert, pitch, lexicon, train)


class _Tonemill(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """In the order of use, not of the alphabet."""
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except TonemillError as error:
            for line in f"Error: {error}".split("\n"):  # It may quote the user's files.
                click.echo(printable(line), err=True)
            ctx.exit(error.exit_code)
        except BrokenPipeError:
            raise  # click ends quietly, as `tonemill text | head` should.
        except OSError as error:
            raise click.ClickException(describe(error)) from None


@click.group(
    cls=_Tonemill,
    commands=[module.command for module in (*_FOR_PROJECTS, *_STANDALONE)],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Start with `tonemill demo`, or read `tonemill build --help`.",
)
@click.version_option(__version__, prog_name="tonemill")
def cli() -> None:
    """Turn Taigi, Hakka and Mandarin recordings and transcripts into validated Parquet tables."""


def main() -> None:
    for variable in _THREAD_VARIABLES:
        os.environ[variable] = "1"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    cli(prog_name="tonemill")
