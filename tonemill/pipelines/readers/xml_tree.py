"""XML from users: in any encoding, with no entities of its own, and with line numbers."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.decoding import decode_text
from tonemill.pipelines.readers.encodings import checked_encoding
from tonemill.schemas.errors import DataError, UsageError, place

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_LINE = "{tonemill}line"


def parse_xml(data: bytes, name: str, encoding: str | None = None) -> Element:
    text = decode_text(data, name, encoding or _declared_encoding(data))
    document = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(document))
    parser, builder = expat.ParserCreate(), TreeBuilder()
    depth = 0

    def refuse(cause: str) -> DataError:
        return DataError(f"{place(name, parser.CurrentLineNumber + skipped)}: {cause}.")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.XML_DEPTH:
            raise refuse(f"elements are nested past the limit of {limits.XML_DEPTH}")
        builder.start(tag, {**attributes, _LINE: str(parser.CurrentLineNumber + skipped)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def entity(*_: object) -> None:
        raise refuse("entity declarations are not read, since they can expand without limit")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, entity
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        raise refuse(f"this is not XML ({expat.ErrorString(error.code)})") from None
    return builder.close()


def line_of(element: Element) -> int:
    return int(element.attrib[_LINE])


def _declared_encoding(data: bytes) -> str | None:
    """A declared code page. Unicode is left to detection, as editors forget the declaration."""
    declared = _DECLARED.match(data[:200])
    try:
        encoding = checked_encoding(declared[1].decode()) if declared else "utf-8"
    except UsageError:
        return None
    return None if encoding.startswith("utf") else encoding
