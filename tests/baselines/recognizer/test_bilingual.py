import numpy as np

from tonemill.annotators.alignment.sounds import Sound
from tonemill.baselines.recognizer import bilingual
from tonemill.baselines.recognizer.acoustic_training import Alignment, Example, train_monophones
from tonemill.baselines.recognizer.bilingual import Merge, PhoneSet
from tonemill.baselines.recognizer.corpus import Clip
from tonemill.baselines.recognizer.units import Base, Segment
from tonemill.schemas.utterance import Phone, Utterance
from tonemill.schemas.words import SpokenSyllable, Word

A, E, U = (Sound(symbol, "nucleus") for symbol in "aeu")


def test_mandarin_sounds_are_distinct_until_they_are_merged():
    host, guest = Base("ma", "nan"), Base("ma", "cmn")
    assert not set(PhoneSet()(host)) & set(PhoneSet()(guest))
    merged = PhoneSet([Merge(E, A, 0.1)])(guest)
    assert (merged[0], merged[1]) == (PhoneSet()(guest)[0], E)


def test_pairs_are_one_to_one_and_the_farthest_stay_apart():
    distances = {(host, guest): 9.0 for host in (A, E, U) for guest in (A, E, U)}
    distances |= {(A, A): 1.0, (E, A): 2.0, (U, U): 3.0}
    assert bilingual.nearest_pairs(distances) == [Merge(A, A, 1.0), Merge(U, U, 3.0)]


def test_distance_follows_the_sound_and_not_the_spelling():
    """Here Mandarin `a` is made to sound like Taigi `e`."""
    random = np.random.default_rng(0)
    timbres = {("a", "nan"): 0, ("e", "nan"): 1, ("a", "cmn"): 1, ("u", "cmn"): 2}
    examples = [
        Example(
            (random.normal(size=(60, 14)) + 4 * np.eye(14)[timbre]).astype(np.float32),
            [Segment(Base(*base), 0.0, 0.3)],
        )
        for base, timbre in [*timbres.items()] * 12
    ]
    alignment = Alignment.from_tables(examples, PhoneSet())
    distances = bilingual.sound_distances(alignment, train_monophones(alignment))
    assert set(distances) == {(A, A), (A, U), (E, A), (E, U)}
    assert min(distances, key=distances.get) == (E, A)


def clip(lang, readings):
    """A word of one syllable every 0.1 s, whose frames hold its reading's length."""
    words = tuple(Word(r, 0, 0, (SpokenSyllable(r, r),)) for r in readings)
    phones = tuple(Phone(r, n / 10, (n + 1) / 10, n) for n, r in enumerate(readings))
    utterance = Utterance(id="u", source_id="u", lang=lang, text_raw="", words=words, phones=phones)
    return Clip(utterance, np.repeat([len(r) for r in readings], 20)[:, None])


def test_a_spliced_word_lies_where_its_reference_says():
    for mixed in bilingual.spliced([clip("nan", ["a1", "ma1"])] * 6, [clip("cmn", ["mang2"])]):
        assert sorted(mixed.reference.words) == ["a1", "ma1", "《mang2》"]
        lengths = [len(base.letters) + 1 for base in mixed.reference.syllables]
        assert mixed.cepstra[:, 0].tolist() == np.repeat(lengths, 20).tolist()
