"""Measure, and rewrite the pages in docs/benchmarks.

An area is a module with `measure(bench) -> Iterable[Figure]`. Its docstring, a title line and
then the method in Markdown, goes on its page.
"""

import argparse
import os
import pkgutil
import platform
import tempfile
import time
import traceback
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Bench, Figure

ROOT = Path(__file__).resolve().parents[1]
AREAS = [
    module.name
    for module in pkgutil.iter_modules([str(ROOT / "benchmarks")])
    if module.name != "harness" and not module.name.startswith("_")
]


def table_row(figure: Figure) -> str:
    limits = (("≥", figure.at_least), ("≤", figure.at_most))
    target = " ".join(f"{sign} {limit:g}" for sign, limit in limits if limit is not None)
    verdict = f"{target} (**missed**)" if figure.missed else target
    value = f"{figure.value:,.0f}" if abs(figure.value) >= 1000 else f"{figure.value:.4g}"
    result = f"{value} {figure.unit}".rstrip()
    return f"| {figure.measure} | {result} | {verdict} | {figure.peer} |"


def write_page(area: str, bench: Bench) -> None:
    module = import_module(f"benchmarks.{area}")
    title, _, method = (module.__doc__ or "").strip().partition("\n")
    rows = []
    for figure in module.measure(bench):
        rows.append(table_row(figure))
        print(rows[-1], flush=True)
    machine = f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}"
    lines = [
        f"# {title.rstrip('.')}\n",
        "| measure | result | target | peer |\n|---|---|---|---|",
        *rows,
        f"\n{method.strip()}\n",
        f"Measured by `python -m benchmarks {area}` ({machine}), which writes this page.\n",
    ]
    page = ROOT / "docs" / "benchmarks" / f"{area}.md"
    page.parent.mkdir(exist_ok=True)
    page.write_text("\n".join(lines), "utf-8")


def measured(area: str, bench: Bench) -> bool:
    """One area's failure, for want of a peer say, must not cost the others their hour."""
    started = time.monotonic()
    try:
        write_page(area, bench)
    except Exception:
        traceback.print_exc()
        return False
    print(f"{area} took {time.monotonic() - started:.0f} s.\n", flush=True)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("areas", nargs="*", metavar="AREA", help=f"{', '.join(AREAS)}; or all")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--work", type=Path, help="keep the projects here, to reuse them")
    arguments = parser.parse_args()
    if unknown := set(arguments.areas) - set(AREAS):
        parser.error(f"there is no area {unknown.pop()!r}; choose from {', '.join(AREAS)}")
    with tempfile.TemporaryDirectory() as scratch:
        work = (arguments.work or Path(scratch)).resolve()
        work.mkdir(parents=True, exist_ok=True)
        bench = Bench(arguments.data.resolve(), work)
        failed = [area for area in arguments.areas or AREAS if not measured(area, bench)]
    if failed:
        raise SystemExit(f"These pages were not measured again: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
