"""From what a source calls a recording to a regular file on this machine, and to nothing else."""

import os
import re
import stat
import unicodedata
from pathlib import Path, PurePosixPath

HEADERLESS_SUFFIXES = {".pcm": 0, ".raw": 0, ".vat": 4096}
"""With the number of bytes that come before the samples."""

AUDIO_SUFFIXES = (
    *".wav .flac .aiff .aif .aifc .w64 .sph .nist .au .caf .wv .ape".split(),
    *HEADERLESS_SUFFIXES,
    *".m4a .mp3 .ogg .oga .opus .aac .wma .amr .mka .weba .3gp".split(),
    *".mp4 .m4v .mov .mkv .webm .avi .wmv .flv .mpg .mpeg .mts .m2ts .ogv".split(),
)
"""The best first, for a recording that is there in several formats."""

_URL = re.compile(r"[A-Za-z][\w+.-]+://")
_LISTINGS_KEPT = 8


def is_audio(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in AUDIO_SUFFIXES


def without_suffix(audio: str) -> str:
    return audio.rpartition(".")[0] if is_audio(audio) else audio


def folded(name: str) -> str:
    """Equal for names that Windows or macOS takes for the same."""
    return unicodedata.normalize("NFC", name).casefold()


def why_not_a_file(path: Path) -> str | None:
    try:
        mode = path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return "does not exist"
    except OSError as error:
        return f"cannot be read ({error.strerror})"
    if stat.S_ISREG(mode):
        return None
    return "is a folder" if stat.S_ISDIR(mode) else "is a pipe or a device, not a file"


class AudioFinder:
    """Finds recordings from a source's folder, forgiving what other systems forgive."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._listings: dict[str, dict[str, str | None]] = {}

    def find(self, given: str, *folders: str) -> str | None:
        """The path that reaches a regular file from the root, by way of one of `folders`."""
        if _URL.match(given):
            return None
        slashed = given.replace("\\", "/")
        paths = [(PurePosixPath(folder) / slashed).as_posix() for folder in folders or [""]]
        for path in paths:
            if why_not_a_file(self.root / path) is None:
                return path if folders else slashed
        return next(filter(None, map(self._respelled, paths)), None)

    def why_missing(self, given: str) -> str:
        if _URL.match(given):
            return "is a URL, and only local files are read"
        if given.endswith("|"):
            return "is a command, and commands are never run"
        return why_not_a_file(self.root / given.replace("\\", "/")) or "does not exist"

    def _respelled(self, path: str) -> str | None:
        """The file whose name differs only in case, in Unicode form or by a suffix left off."""
        found = PurePosixPath()
        for part in PurePosixPath(path).parts:
            spelled: str | None = part
            if not os.path.lexists(self.root / found / part):
                spelled = self._listing(found.as_posix()).get(folded(part))
            if spelled is None:
                return None
            found /= spelled
        return None if why_not_a_file(self.root / found) else found.as_posix()

    def _listing(self, folder: str) -> dict[str, str | None]:
        """Each name by its folded form, or None where two share one."""
        if folder not in self._listings:
            if len(self._listings) == _LISTINGS_KEPT:
                del self._listings[next(iter(self._listings))]
            try:
                names = sorted(path.name for path in (self.root / folder).iterdir())
            except (OSError, ValueError):
                names = []
            listing: dict[str, str | None] = {}
            for name in names:
                listing[folded(name)] = None if folded(name) in listing else name
            for name in sorted(filter(is_audio, names), key=preference):
                listing.setdefault(folded(without_suffix(name)), name)
            self._listings[folder] = listing
        return self._listings[folder]


def preference(audio: str) -> int:
    return AUDIO_SUFFIXES.index(PurePosixPath(audio).suffix.lower())
