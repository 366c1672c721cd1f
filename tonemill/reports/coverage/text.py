"""Coverage as a page for the terminal."""

from collections.abc import Iterator, Sequence

from tonemill.reports.coverage.summary import Coverage, Inventory
from tonemill.reports.terminal import padded, printable, width

_ROWS = 15
_UNITS = 24


def describe(coverage: Coverage) -> str:
    if coverage.token_coverage is None or coverage.type_coverage is None:
        return "There are no Taigi, Hakka or Mandarin words to look up."
    return "\n".join(
        [
            f"The lexicon has {coverage.token_coverage:.1%} of {coverage.tokens:,} words, "
            f"and {coverage.type_coverage:.1%} of the {coverage.types:,} different ones.",
            *_unknown(coverage),
            *_ambiguous(coverage),
            *_sounds(coverage),
        ]
    )


def _unknown(coverage: Coverage) -> Iterator[str]:
    rows = [(u.count, u.word, u.proposed or "?", u.example) for u in coverage.unknown]
    return _section("Unknown words", "proposed", rows)


def _ambiguous(coverage: Coverage) -> Iterator[str]:
    rows = [
        (a.count, a.word, ", ".join(f"{r} ×{n}" for r, n in a.readings.items()), a.example)
        for a in coverage.ambiguous
    ]
    return _section("Words with several readings", "chosen", rows)


def _section(title: str, heading: str, rows: Sequence[tuple[int, str, str, str]]) -> Iterator[str]:
    if rows:
        shown = f", of which the {_ROWS} commonest" if len(rows) > _ROWS else ""
        yield f"\n{title}: {len(rows):,}{shown}"
        cells = [(f"{count:,}", *rest) for count, *rest in rows[:_ROWS]]
        yield from _table([("count", "word", heading, "example"), *cells])


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(map(padded, row, widths)).rstrip()


def _sounds(coverage: Coverage) -> Iterator[str]:
    for lang, sounds in coverage.sounds.items():
        yield f"\nSounds of {lang}"
        yield _inventory("syllables", sounds.syllables)
        yield _inventory("initials", sounds.initials)
        yield _inventory("finals", sounds.finals)
        yield _inventory("tone pairs", sounds.tone_pairs)


def _inventory(name: str, inventory: Inventory) -> str:
    missing = inventory.missing
    line = f"  {name:<10}  {inventory.total - len(missing):,} of {inventory.total:,}"
    more = " …" if len(missing) > _UNITS else ""
    return f"{line}; lacks {' '.join(missing[:_UNITS])}{more}" if missing else line
