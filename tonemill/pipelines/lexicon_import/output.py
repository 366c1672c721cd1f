"""The two sheets that an import writes, and its summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from tonemill.pipelines.lexicon_import.importer import Account, import_lexicons
from tonemill.pipelines.lexicon_import.listings import OTHER_LANGUAGE
from tonemill.pipelines.sheet_writer import write_sheet
from tonemill.pipelines.user_lexicons.sheets import require_sheet_name, write_lexicon
from tonemill.schemas.errors import DataError, UsageError


def import_to_sheet(paths: Sequence[Path], lang: str, out: Path, encoding: str | None) -> str:
    """Write `out`, and beside it the list of what was set aside. Returns the summary."""
    require_sheet_name(out)
    aside = out.with_suffix(f".set-aside{out.suffix}")
    for target in (out, aside):
        if target.exists() and any(target.samefile(path) for path in paths):
            raise UsageError(f"{target} is one of the files to import. Choose another --out.")
    imported = import_lexicons(paths, lang, encoding)
    lines = [line for account in imported.accounts for line in _describe(account)]
    refusals = [(str(a.path), *refusal) for a in imported.accounts for refusal in a.refusals]
    out.parent.mkdir(parents=True, exist_ok=True)
    write_sheet(aside, [("file", "line", "word", "reading", "reason", "detail"), *refusals])
    if refusals:
        lines.append(f"What was set aside is listed in {aside}, each with its line and reason.")
    if not imported.entries and not imported.respellings:
        raise DataError("\n".join([f"Nothing could be imported for {lang}.", *lines]))
    write_lexicon(out, lang, imported.entries, imported.respellings)
    words = len({entry.word for entry in imported.entries})
    lines.append(
        f"Wrote {out} (words: {words:,}, readings: {len(imported.entries):,}). "
        f"Use it with --lexicon {out}"
    )
    return "\n".join(lines)


def _describe(account: Account) -> Iterator[str]:
    if account.refusals and account.refusals[0].reason == OTHER_LANGUAGE:
        yield f"{account.path}: set aside, since {account.refusals[0].detail}"
        return
    counts = {
        "new": account.new,
        "merged": account.merged,
        "respellings": account.respellings,
        "examples counted": account.examples,
        "set aside": len(account.refusals),
    }
    figures = ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)
    source = "" if account.source == account.path.name else f" ({account.source})"
    yield f"{account.path}{source}: {figures or 'no entries of its own'}"
    for reason, count in Counter(refusal.reason for refusal in account.refusals).most_common():
        yield f"  {count:>7,}  {reason}"
