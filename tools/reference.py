"""Write the files that are generated from the code. A test fails while one is out of date."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import pyarrow as pa
import yaml

from tonemill.pipelines.building.recipe import STAGES
from tonemill.pipelines.demo.project import CORPUS_FOLDER
from tonemill.pipelines.project import FORMAT, FORMAT_KEY
from tonemill.schemas.findings.catalogue import CODES
from tonemill.schemas.settings import Settings, meanings
from tonemill.schemas.tables import SCHEMAS

ROOT = Path(__file__).resolve().parents[1]
MARKER = "<!-- `make reference` writes the rest of this page from the code. -->"
TYPE_NAMES = {pa.string(): "text", pa.int32(): "integer", pa.float64(): "real", pa.bool_(): "flag"}


def markdown_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    cells = ([cell.replace("|", "\\|") for cell in line] for line in lines)
    return f"\n## {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in cells)


def table_sections() -> Iterator[str]:
    for name, schema in SCHEMAS.items():
        rows = (
            (
                f"`{column.name}`",
                TYPE_NAMES[column.type] + ("" if column.nullable else ", never null"),
                column.metadata[b"description"].decode(),
            )
            for column in schema
        )
        yield markdown_table(name, ("column", "type", "meaning"), rows)


def finding_sections() -> Iterator[str]:
    titles = {"error": "Errors", "warning": "Warnings", "info": "Notes"}
    for severity, title in titles.items():
        codes = (code for code in CODES.values() if code.severity == severity)
        rows = (
            (f"`{code.name}`", code.stage, code.meaning, code.remedy)
            for code in sorted(codes, key=lambda code: list(STAGES).index(code.stage))
        )
        yield markdown_table(title, ("code", "stage", "meaning", "remedy"), rows)


def setting_sections() -> Iterator[str]:
    default_of = {
        f"{section}.{name}": json.dumps(value, ensure_ascii=False)
        for section, values in Settings().as_sections().items()
        for name, value in values.items()
    }
    rows = ((f"`{key}`", f"`{default_of[key]}`", meaning) for key, meaning in meanings().items())
    yield markdown_table("Every setting", ("setting", "default", "meaning"), rows)


def page(name: str, sections: Iterable[str]) -> str:
    introduction = (ROOT / name).read_text("utf-8").partition(MARKER)[0].rstrip()
    return f"{introduction}\n\n{MARKER}\n{''.join(sections)}"


def demo_recipe() -> str:
    """The checkout is itself a project, with one more stage that makes its source."""
    stages = {name: stage.as_dvc() for name, stage in STAGES.items()}
    stages["ingest"]["deps"] = [CORPUS_FOLDER]
    speak = {
        "desc": "Synthesize the demo's recordings",
        "cmd": f"tonemill demo --corpus-only --out {CORPUS_FOLDER}",
        "deps": ["tonemill/pipelines/demo/sentences.txt"],
        "outs": [CORPUS_FOLDER],
    }
    return generated_yaml({"stages": {"demo": speak, **stages}})


def demo_params() -> str:
    source = {"ingest.source": f"{CORPUS_FOLDER}/manifest.tsv", "ingest.lang": "hak-sixian"}
    return generated_yaml({FORMAT_KEY: FORMAT, **Settings().changed(source).as_sections()})


def generated_yaml(content: object) -> str:
    header = "# `dvc repro` builds the demo from this. `make reference` writes it.\n"
    return header + yaml.safe_dump(content, sort_keys=False, allow_unicode=True)


def generated_files() -> dict[str, str]:
    pages = {
        "docs/tables.md": table_sections(),
        "docs/findings.md": finding_sections(),
        "docs/settings.md": setting_sections(),
    }
    return {
        **{name: page(name, sections) for name, sections in pages.items()},
        "dvc.yaml": demo_recipe(),
        "params.yaml": demo_params(),
    }


if __name__ == "__main__":
    for name, text in generated_files().items():
        (ROOT / name).write_text(text, "utf-8", newline="\n")
