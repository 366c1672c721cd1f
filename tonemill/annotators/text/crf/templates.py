"""Feature templates, which training and decoding share."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_PART = re.compile(r"\{(?P<field>[a-z_]+)(?P<offset>[+-]\d)?\}|[^{]+")

Features = list[list[str]]
"""The attributes of each item of a sequence. An attribute's first letter names its template."""


class Items(NamedTuple):
    """The characters or words of one clause."""

    rows: Sequence[tuple[str, ...]]
    """Each item's fields."""
    extras: Mapping[int, Sequence[str]]
    """By index, attributes that come from no template."""


class Templates:
    """`d{char-1}{char}` gives each item the attribute `d`, the character before, and its own.

    `fields` names the columns of a row, each with its values before and after the clause.
    """

    def __init__(self, fields: Mapping[str, tuple[str, str]], templates: Iterable[str]) -> None:
        parsed = [list(_PART.finditer(template)) for template in templates]
        parts = list(chain.from_iterable(parsed))
        self._literals = ["", *sorted({part[0] for part in parts if not part["field"]})]
        reach = max(abs(int(part["offset"] or 0)) for part in parts)
        self._before, self._after = (edge * reach for edge in zip(*fields.values(), strict=True))
        self._width = len(fields)

        def place(part: re.Match[str] | None) -> tuple[int, bool]:
            if part and part["field"]:
                row = int(part["offset"] or 0)
                return row * self._width + list(fields).index(part["field"]), True
            return self._literals.index(part[0] if part else ""), False

        places = np.array([list(map(place, step)) for step in zip_longest(*parsed)], np.intp)
        self._offsets, self._moves_with_item = places[..., :1], places[..., 1:]

    def laid_out(self, batch: Iterable[Items]) -> tuple[list[str], NDArray[np.intp]]:
        """All strings of a batch, and which make each attribute: by part, template and item."""
        strings = self._literals.copy()
        row_starts: list[int] = []
        for items in batch:
            strings += self._before
            first = len(strings)
            strings += chain.from_iterable(items.rows)
            row_starts += range(first, len(strings), self._width)
            strings += self._after
        return strings, self._offsets + self._moves_with_item * np.array(row_starts, np.intp)

    def spelled_out(self, items: Items) -> Features:
        strings, parts = self.laid_out([items])
        features: Features = np.array(strings, object)[parts].sum(axis=0).T.tolist()
        for index, attributes in items.extras.items():
            features[index] += attributes
        return features
