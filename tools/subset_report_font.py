"""Cut the report's font out of Hanazono Mincho B. It needs fontTools.

    python tools/subset_report_font.py HanaMinB.ttf

Few computers have a font with 𪜶 or 𠢕, which are everyday words. The subset holds each character
beyond the basic plane that a built-in Taigi or Hakka dictionary has.
"""

import sys
from pathlib import Path

from fontTools import subset

from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.dictionaries.scripts import shape_table
from tonemill.lexicons.languages import LANGUAGES
from tonemill.reports.page import render

LAST_OF_BASIC_PLANE = 0xFFFF


def rare_characters() -> list[int]:
    langs = [code for code, language in LANGUAGES.items() if language.family in ("nan", "hak")]
    listed = {ord(c) for lang in langs for word in builtin_lexicon(lang).words for c in word}
    variants = {code for lang in langs for code in shape_table(lang)}
    return sorted(code for code in listed | variants if code > LAST_OF_BASIC_PLANE)


def main(source: str) -> None:
    options = subset.Options(flavor="woff", layout_features=[], name_IDs=[0, 13], hinting=False)
    font = subset.load_font(source, options)
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=rare_characters())
    subsetter.subset(font)
    subset.save_font(font, Path(render.__file__).with_name("static") / "rare-han.woff", options)


if __name__ == "__main__":
    main(*sys.argv[1:])
