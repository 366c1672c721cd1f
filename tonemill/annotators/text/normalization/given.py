"""Giving a text the readings, word boundaries and neutral tones of its romanization."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from tonemill.annotators.text.normalization.checks import illegal_syllables, listing
from tonemill.annotators.text.normalization.erhua import ERHUA, absorb, is_rhotic, with_r
from tonemill.annotators.text.normalization.lattice import LONGEST_WORD
from tonemill.annotators.text.normalization.pairing import Pair, Pairer
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.spelling.written import take_apart
from tonemill.lexicons.syllable import NEUTRAL_TONE, letters_of, tone_of
from tonemill.schemas.findings import text as codes
from tonemill.schemas.findings.finding import Finding

# With more than this share of odd syllables, among at least so many, it is another row's.
_MOST_DISAGREEMENT, _FEWEST_TO_JUDGE = 0.5, 4
_RARE = 0.1  # Of the uses of a character's commonest reading with the same letters.
_MANDARIN_NEUTRAL = "5"


class GivenReadings:
    def __init__(self, lexicon: Lexicon, *, spoken_tones: bool) -> None:
        self._lexicon = lexicon
        self._language = get_language(lexicon.lang)
        self._spoken_tones = spoken_tones
        self.pairer = Pairer(lexicon)

    def apply(
        self, pieces: list[Piece], said: Sequence[Piece]
    ) -> tuple[list[Piece], list[Finding]]:
        written = [piece for piece in pieces if piece.kind != "punctuation"]
        said = [piece for piece in said if piece.kind != "punctuation"]
        for syllable in said if self._spoken_tones else ():
            self._allow_any_tone(syllable)
        pairs = self.pairer.pair(written, said)
        absorbed = self._absorb_erhua(pairs)
        # A span of another language is romanized in that language, or not at all.
        pairs = [
            p for p in pairs if not p.written or not (p.written.lang or id(p.written) in absorbed)
        ]
        findings = [
            *self._disagreements(pairs),
            *_unpaired(pairs),
            *illegal_syllables((piece for pair in pairs for piece in pair.said), "romanization"),
        ]
        self.copy_readings(pairs, toned=any(piece.toned for piece in said))
        spelled = {id(w): self._spelled_out(w, s) for w, s in pairs if w and not w.is_syllable}
        kept = (piece for piece in pieces if id(piece) not in absorbed)
        return [new for piece in kept for new in spelled.get(id(piece), [piece])], findings

    def copy_readings(self, pairs: Sequence[Pair], *, toned: bool) -> None:
        """A romanization without any tone takes its tones from the dictionary."""
        text = "".join(w.text[0] if w and w.kind == "han" else " " for w, _ in pairs)
        sounds = [letters_of(said[0].reading or "") if said else "" for _, said in pairs]
        after_pair = False
        for index, (piece, said) in enumerate(pairs):
            if piece and said and after_pair and said[0].juncture != "open":
                piece.juncture = said[0].juncture
            after_pair = bool(piece and said)
            if not (piece and piece.is_syllable and said and (reading := said[0].reading)):
                continue
            piece.neutral |= said[0].neutral
            if self._spoken_tones and toned:
                self._keep_spoken_tone(piece, reading)
            is_cited = toned and not self._spoken_tones and said[0].source != "guess"
            if not is_cited and piece.kind == "han":
                cited = self._citation(text, sounds, index, reading)
                reading = with_r(cited) if is_rhotic(reading) and not is_rhotic(cited) else cited
            elif not is_cited and piece.reading and self._spoken_tones:
                reading = piece.reading
            if self._language.is_legal(reading):
                piece.reading, piece.source, piece.fault = reading, "given", None

    def _allow_any_tone(self, said: Piece) -> None:
        """A spoken form, such as `tsiah3`, need not be a legal citation form."""
        scheme = self._language.usual[0]
        if said.fault and (written := take_apart(said.text)):
            letters, signs = scheme.separate(written)
            bases = (other.base(letters) for other in self._language.usual)
            if len(signs) == 1 and (base := next(filter(None, bases), None)):
                tone = scheme.tones_by_sign.get(signs[0], signs)[0]
                if tone.isdecimal():
                    said.reading, said.fault, said.toned = "".join(base) + tone, None, True

    def _keep_spoken_tone(self, piece: Piece, reading: str) -> None:
        tone = tone_of(reading)
        piece.neutral |= self._lexicon.lang == "cmn" and tone == _MANDARIN_NEUTRAL
        piece.given_tone = NEUTRAL_TONE if piece.neutral else tone

    def _citation(self, text: str, sounds: Sequence[str], index: int, written: str) -> str:
        """The listed reading with these letters: the longest word's, or else the character's."""
        for start, end in self._words_around(text, index):
            for readings in self._lexicon.readings(text[start:end]):
                if all(map(self._sounds_like, readings, sounds[start:end])):
                    return readings[index - start]
        uses = dict(self._lexicon.character_readings(text[index]))
        alike = [reading for reading in uses if self._sounds_like(reading, sounds[index])]
        # Dictionaries list some rare readings that are also a commoner one's spoken tone.
        if not alike or uses.get(written, 0) > _RARE * uses[alike[0]]:
            return written
        return alike[0]

    def _words_around(self, text: str, index: int) -> list[tuple[int, int]]:
        starts = range(max(index - LONGEST_WORD + 1, 0), index + 1)
        spans = ((start, end) for start in starts for end in self._lexicon.matches(text, start))
        longer = (span for span in spans if span[1] > max(index, span[0] + 1))
        return sorted(longer, key=lambda span: span[0] - span[1])

    def _sounds_like(self, reading: str, sound: str) -> bool:
        if self._lexicon.lang == "cmn" and is_rhotic(sound):
            sound = sound[:-1]
        drops_h = self._spoken_tones and self._lexicon.lang.startswith("nan")
        return letters_of(reading) in (sound, f"{sound}h" if drops_h else sound)

    def _absorb_erhua(self, pairs: Sequence[Pair]) -> set[int]:
        """Join each 兒 to the syllable that its r is written on, and return their ids."""
        absorbed = set()
        for (stem, said), (suffix, own) in pairwise(pairs):
            is_suffix = suffix and suffix.text in ERHUA and not own and self._lexicon.lang == "cmn"
            if is_suffix and suffix and stem and said and is_rhotic(said[-1].reading):
                absorb(stem, suffix)
                absorbed.add(id(suffix))
        return absorbed

    def _spelled_out(self, piece: Piece, said: Sequence[Piece]) -> list[Piece]:
        """A number or a foreign word in the syllables that the romanization gives it."""
        readings = [syllable.reading or "" for syllable in said]
        if not readings or not all(map(self._language.is_legal, readings)):
            return [piece]
        if piece.kind == "foreign":
            return piece.read_as(readings, "given")
        texts = [self.pairer.numeral(syllable) or syllable.text for syllable in said]
        syllables = piece.spelled_out(list(zip(texts, readings, strict=True)), "given")
        pairs = [Pair(ours, [given]) for ours, given in zip(syllables, said, strict=True)]
        self.copy_readings(pairs, toned=any(syllable.toned for syllable in said))
        return syllables

    def _disagreements(self, pairs: Sequence[Pair]) -> Iterator[Finding]:
        paired = [(w, s[0]) for w, s in pairs if w and w.is_syllable and s]
        odd = [(w, s) for w, s in paired if len(w.text) == 1 and not self.pairer.agrees(w, s)]
        unread = [said for _, said in odd if not said.is_syllable]
        if len(paired) >= _FEWEST_TO_JUDGE and len(odd) > _MOST_DISAGREEMENT * len(paired):
            yield codes.ROMANIZATION_MISMATCH.found(
                f"Only {len(paired) - len(odd)} of {len(paired)} syllables of the romanization "
                "are readings of their characters. It may belong to another row."
            )
        elif unread:
            listed = listing([repr(said.text) for said in unread])
            yield codes.ILLEGAL_SYLLABLE.found(f"In the romanization, {listed} is no syllable.")
        elif odd:
            listed = listing([f"{written.text} as {said.text}" for written, said in odd])
            yield codes.UNLISTED_READING.found(f"No dictionary reads {listed}.")


def _unpaired(pairs: Sequence[Pair]) -> Iterator[Finding]:
    """A number or a foreign word that the romanization leaves out is no fault."""

    def lack(pair: Pair) -> str:
        if pair.written is None:
            return "text"
        return "romanization" if pair.written.is_syllable and not pair.said else ""

    faults = []
    for side, group in groupby(pairs, lack):
        run = list(group)
        if side == "text":
            faults.append(f"the text lacks {' '.join(pair.said[0].text for pair in run)!r}")
        elif side:
            missing = "".join(pair.written.text for pair in run if pair.written)
            faults.append(f"the romanization lacks a syllable for {missing!r}")
    if faults:
        yield codes.ROMANIZATION_MISMATCH.found(f"The two do not pair: {listing(faults)}.")
