import numpy as np
import pytest

from tests.alignment.speech import word
from tonemill.annotators.alignment.network import Compiler
from tonemill.annotators.alignment.search import best_path
from tonemill.annotators.alignment.sounds import PAUSE, manner_of, sounds_of
from tonemill.annotators.alignment.transcript import lattice_of, spoken_words
from tonemill.lexicons.languages import LANGUAGES
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Pronunciation


def spoken(*words, lang="nan"):
    return spoken_words(Utterance(id="u", source_id="u", lang=lang, text_raw="", words=words))


@pytest.mark.parametrize(
    ("reading", "lang", "roles", "first"),
    [
        ("tsiah8", "nan", "initial glide nucleus coda", "voiceless"),
        ("uai1", "nan", "glide nucleus offglide", "vowel"),
        ("ng5", "nan", "nucleus", "sonorant"),
        ("bo5", "nan", "initial nucleus", "sonorant"),
        ("bo24", "hak-sixian", "initial nucleus", "voiceless"),
        ("aa", "phones", "phone", "unknown"),
    ],
)
def test_a_syllable_is_its_sounds_in_their_places(reading, lang, roles, first):
    sounds = sounds_of(reading, lang)
    assert [sound.role for sound in sounds] == roles.split()
    assert manner_of(sounds[0]) == first


@pytest.mark.parametrize("lang", ["nan", "hak-sixian", "hak-hailu", "cmn"])
def test_every_syllable_has_one_nucleus_and_an_initial_just_where_the_tables_do(lang):
    language = LANGUAGES[lang]
    for letters in language.grammar.bases:
        roles = [sound.role for sound in sounds_of(f"{letters}1", lang)]
        assert roles.count("nucleus") == 1, letters
        assert ("initial" in roles) == bool(language.split(f"{letters}1").initial), letters


def test_readings_that_differ_in_tone_or_glottal_stop_are_no_choice():
    priors = {"theh8": 0.6, "the5": 0.2, "thue1": 0.1, "thue7": 0.1}
    candidates = tuple(Pronunciation((reading,), prior) for reading, prior in priors.items())
    [choice] = spoken(word("theh8", candidates=candidates))
    assert [reading.choice for reading in choice.readings] == [0, 3]
    assert choice.readings[0].weight > choice.readings[1].weight


@pytest.mark.parametrize(("marked", "expected"), [(False, "a b"), (True, "a sil b")])
def test_a_marked_silence_is_there_even_if_the_audio_has_none(marked, expected):
    words = spoken(word("a", silence_after=marked), word("b"), lang="phones")
    network = Compiler(lambda context: int(context.sound == PAUSE))(lattice_of(words))
    trace = network.decode(np.tile(np.array([0, -50], "f"), (30, 1)))
    assert [sound.symbol for sound in trace.sounds()] == expected.split()


def test_a_trace_has_the_contexts_in_which_it_was_decoded():
    columns = {}
    compiler = Compiler(lambda context: columns.setdefault(context, len(columns)))
    network = compiler(lattice_of(spoken(word("tsiah8", "png7"), word("a2"))))
    scores = np.random.default_rng(0).normal(0, 30, (80, len(columns))).astype("f")
    path = best_path(network.graph, scores)
    decoded = network.decode(scores).by_frame(columns.__getitem__)
    assert decoded.tolist() == network.graph.column[path].tolist()
