import re
from pathlib import Path

import tonemill

POSSESSIVE_GROUP = re.compile(r"\)(?:[*+?]|\{[0-9,]+\})\+")


def test_no_regex_has_a_possessive_group():
    """Python before 3.11.5 mismatches them, and Debian 12 has 3.11.2. Write `(?>(?:x)*)`."""
    sources = Path(tonemill.__file__).parent.rglob("*.py")
    assert [path for path in sources if POSSESSIVE_GROUP.search(path.read_text("utf-8"))] == []
