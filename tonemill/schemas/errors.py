"""Mistakes that a user can fix. The command line prints them without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches
from errno import ENOSPC
from os import PathLike


class TonemillError(Exception):
    """The base of every error that tonemill raises on purpose."""

    exit_code = 1


class DataError(TonemillError):
    """A file cannot be used as it is."""


class UsageError(TonemillError):
    """The call itself is wrong: an unknown language, setting or format, or a missing path."""

    exit_code = 2


def place(file: str | PathLike[str], line: int | None = None) -> str:
    """Where a fault lies, as every message words it."""
    return f"{file}" if line is None else f"{file}, line {line}"


def unknown_choice(kind: str, given: str, choices: Iterable[str]) -> UsageError:
    options = list(choices)
    nearest = get_close_matches(given, options, n=1)
    guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return UsageError(f"Unknown {kind} {given!r}.{guess} Choose from: {', '.join(options)}.")


def require_format(found: int, supported: int, file: str | PathLike[str]) -> None:
    """Refuse what a later release stored."""
    if found > supported:
        raise DataError(
            f"{file} is in format {found}, and this tonemill reads formats up to {supported}. "
            "Upgrade tonemill to open it."
        )


def describe(error: BaseException) -> str:
    """An error's message, without the `[Errno 28]` of one from the operating system."""
    if not isinstance(error, OSError) or error.strerror is None:
        return str(error)
    file = f"{error.filename}: " if error.filename else ""
    remedy = " Free some space, and run the command again." if error.errno == ENOSPC else ""
    return f"{file}{error.strerror}.{remedy}"
