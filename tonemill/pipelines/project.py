"""A project's folder: where things lie in it, and its settings."""

import os
from dataclasses import dataclass
from pathlib import Path

import yaml

from tonemill.pipelines.files import atomically, write_text
from tonemill.schemas.errors import DataError, UsageError, place, require_format
from tonemill.schemas.settings import Settings

FORMAT = 1
FORMAT_KEY = "tonemill_format"


@dataclass(frozen=True)
class Project:
    root: Path

    @classmethod
    def open(cls, folder: str | os.PathLike[str]) -> "Project":
        project = cls(Path(folder).resolve())
        if not project.root.exists():
            raise UsageError(f"{folder} does not exist.")
        if not project.exists():
            raise UsageError(
                f"{folder} is not a tonemill project. "
                "Make one with `tonemill build SOURCE --lang LANG --out DIR`."
            )
        return project

    @property
    def params(self) -> Path:
        return self.root / "params.yaml"

    @property
    def corrections(self) -> Path:
        return self.root / "corrections"

    @property
    def interim(self) -> Path:
        return self.root / "interim"

    @property
    def report(self) -> Path:
        return self.root / "report" / "index.html"

    @property
    def metrics(self) -> Path:
        return self.root / "metrics.json"

    def table(self, name: str) -> Path:
        return self.root / "tables" / f"{name}.parquet"

    def given(self, kind: str) -> list[Path]:
        """`ingest`'s copies of the user's `lexicons`, `text-models`, `aligner` or `corrections`."""
        return sorted((self.interim / "given" / kind).glob("*/*"))

    def exists(self) -> bool:
        return self.params.is_file() and FORMAT_KEY.encode() in self.params.read_bytes()

    def settings(self) -> Settings:
        try:
            sections = yaml.safe_load(self.params.read_bytes())
            require_format(int(sections[FORMAT_KEY]), FORMAT, self.params)
            # Sections that tonemill does not know belong to stages that the user added.
            values = {
                f"{section}.{name}": value
                for section in Settings.__struct_fields__
                for name, value in (sections.get(section) or {}).items()
            }
            return Settings().changed(values)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else None
            raise DataError(f"{place(self.params, line)}: {error.problem}.") from None
        except UsageError as error:
            raise DataError(f"{self.params}: {error}") from None
        except (yaml.YAMLError, AttributeError, KeyError, TypeError, ValueError):
            raise DataError(
                f"{self.params} must be UTF-8 YAML with `{FORMAT_KEY}: {FORMAT}` and a section of "
                "`name: value` lines for each stage."
            ) from None

    def save_settings(self, settings: Settings) -> None:
        """Rewrite `params.yaml` only if a value differs, since that loses the user's comments."""
        before = yaml.safe_load(self.params.read_bytes()) if self.exists() else {}
        after = {**before, FORMAT_KEY: FORMAT, **settings.as_sections()}
        if after != before:
            write_text(self.params, yaml.safe_dump(after, sort_keys=False, allow_unicode=True))

    def relative(self, path: Path) -> str:
        """How `params.yaml` names a path: from the project's folder, unless on another drive."""
        try:
            return Path(os.path.relpath(path, self.root)).as_posix()
        except ValueError:
            return path.as_posix()

    def locate(self, path: str) -> Path:
        """Find a file that `params.yaml` names, even if the project was moved away from it."""
        home = self.root
        if self._last_home.exists():
            home = Path(os.fsdecode(self._last_home.read_bytes()))
        here, there = (Path(os.path.normpath(base / path)) for base in (self.root, home))
        # A path such as `..` exists anywhere, so after a move the old place has the first say.
        was_moved = not Project(home).exists()
        return there if there.exists() and (was_moved or not here.exists()) else here

    def remember_home(self) -> None:
        """Note where the project lies, outside git, for `locate` to use after a move."""
        with atomically(self._last_home) as partial:
            partial.write_bytes(os.fsencode(self.root))

    @property
    def _last_home(self) -> Path:
        return self.interim / "home.txt"

    def source(self, settings: Settings) -> Path:
        return self.locate(settings.ingest.source)

    def audio_root(self, settings: Settings) -> Path:
        """The folder from which the `audio` column's relative paths start."""
        source = self.source(settings)
        return source if source.is_dir() else source.parent
