"""Phonetic classes of initials and finals, for decision trees and HTS question sets."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from tonemill.lexicons.spelling.rewriting import Rules, rewrite

_FINAL = re.compile(
    r"(?P<glide>[iuv](?=[aeoêv])|i(?=u)|u(?=i))?"
    r"(?P<nucleus>ii|ir|ee|er(?=$|[ehm])|oo|or(?=$|h)|ng|[aeiouvêmn])"
    r"(?P<offglide>[aeiou]?)(?P<nasal>nn)?(?P<coda>ng|[mnptkh]|)t?(?P<erhua>R)?"
)


class InitialClass(NamedTuple):
    manner: str
    """stop, affricate, fricative, nasal, lateral or approximant"""
    place: str
    """labial, alveolar, postalveolar, palatal, velar or glottal"""
    voiced: bool
    aspirated: bool


class FinalClass(NamedTuple):
    first_vowel: str
    """The glide if there is one, or else the nucleus."""
    nucleus: str
    coda: str
    """The last consonant (m n ng p t k h r), or else the off-glide, or else nothing."""
    nasal: bool
    """A nasal vowel, a nasal coda or a syllabic nasal."""
    checked: bool


@dataclass(frozen=True, eq=False)
class Phonetics:
    initials: Mapping[str, InitialClass]
    finals: Mapping[str, FinalClass]

    def initial_sets(self) -> dict[str, frozenset[str]]:
        """Initials by the name of a class: `manner=stop`, `place=velar`, `voiced`."""
        return _sets(self.initials)

    def final_sets(self) -> dict[str, frozenset[str]]:
        """Finals by the name of a class: `nucleus=a`, `coda=ng`, `coda=none`, `checked`."""
        return _sets(self.finals)


def classify_initials(table: Mapping[str, str]) -> dict[str, InitialClass]:
    """From rows such as `"stop aspirated": "labial:ph velar:kh"`."""
    classes = {}
    for description, members in table.items():
        manner, *features = description.split()
        for member in members.split():
            place, initial = member.split(":")
            classes[initial] = InitialClass(
                manner, place, "voiced" in features, "aspirated" in features
            )
    return classes


def classify_final(final: str, sounds: Rules) -> FinalClass:
    """`sounds` respell the final where its letters hide a sound, or stand for another.

    They write erhua as R, since `ir` and `er` are vowels.
    """
    spoken = rewrite(final, sounds)
    parts = _FINAL.fullmatch(spoken)
    assert parts is not None, f"the final {final!r} has no known shape"
    nucleus, coda = parts["nucleus"], parts["coda"]
    return FinalClass(
        first_vowel=parts["glide"] or nucleus,
        nucleus=nucleus,
        coda="r" if parts["erhua"] else coda or parts["offglide"],
        nasal=bool(parts["nasal"] or {nucleus, coda} & {"m", "n", "ng"}),
        checked=spoken[-1] in "ptkh",
    )


def _sets(classes: Mapping[str, InitialClass | FinalClass]) -> dict[str, frozenset[str]]:
    members = defaultdict(set)
    for phone, features in classes.items():
        for feature, value in features._asdict().items():
            if isinstance(value, str):
                members[f"{feature}={value or 'none'}"].add(phone)
            elif value:
                members[feature].add(phone)
    return {name: frozenset(members[name]) for name in sorted(members)}
