import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from tonemill.cli.main import cli


def commands(group=cli, path=()):
    yield path, group
    for name, command in getattr(group, "commands", {}).items():
        yield from commands(command, (*path, name))


COMMANDS = {" ".join(("tonemill", *path)): (path, command) for path, command in commands()}


@pytest.mark.parametrize(("path", "command"), COMMANDS.values(), ids=COMMANDS)
def test_help_explains_every_option_and_cuts_no_summary_short(path, command):
    result = CliRunner().invoke(cli, [*path, "--help"], terminal_width=78)
    assert result.exit_code == 0
    assert not [line for line in result.output.splitlines()[1:] if line.endswith("...")]
    assert [p.name for p in command.params if isinstance(p, click.Option) and not p.help] == []


def test_starting_loads_no_heavy_library():
    """`main` must also limit BLAS threads before NumPy is loaded."""
    code = "import sys, tonemill.cli.main; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"numpy", "pandas", "pyarrow", "dvc"}.isdisjoint(loaded)


@pytest.mark.parametrize("command", [["text"], ["convert", "--to", "poj"]], ids=lambda c: c[0])
@pytest.mark.parametrize("text", ["食飯", "食飯" * 200], ids=["short", "long"])
def test_text_given_in_place_of_a_file_is_told_to_be_piped(command, text):
    result = CliRunner().invoke(cli, [*command, text, "--lang", "nan"])
    assert result.exit_code == 2
    assert "pipe it in" in result.stderr


def test_a_dash_is_standard_input():
    result = CliRunner().invoke(cli, ["text", "-", "--lang", "nan"], input="食飯\n")
    assert "tsiah8" in result.stdout


def test_an_error_that_quotes_a_file_cannot_control_the_terminal(tmp_path):
    manifest = tmp_path / "manifest.tsv"
    manifest.write_text("one\x1b[2J\ttwo\n1\t2\n")
    arguments = ["pitch", str(manifest), "--out", str(tmp_path / "f0.csv")]
    result = CliRunner().invoke(cli, arguments, color=True)
    assert result.exit_code == 1
    assert "one\\x1b[2J" in result.stderr
