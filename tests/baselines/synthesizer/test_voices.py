import dataclasses

import numpy as np
import pytest
from msgspec.structs import replace

from tonemill.annotators.pitch.tracker import track_samples
from tonemill.baselines.splits import audio_of
from tonemill.baselines.synthesizer.hmm import Hmm
from tonemill.baselines.synthesizer.planner import Planner
from tonemill.baselines.synthesizer.prosody import FINAL, INITIAL, PAUSE_AFTER
from tonemill.baselines.synthesizer.psola import Psola
from tonemill.baselines.synthesizer.sentence import MARGIN, RATE, Sentence, as_written
from tonemill.baselines.synthesizer.units import choose_units, colours_its_final, syllable_key
from tonemill.baselines.synthesizer.voice import in_one_voice
from tonemill.lexicons.syllable import Syllable
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.words import Prosody, SpokenSyllable, Word

METHODS = pytest.mark.parametrize("method", ["psola", "hmm"])


def pitches(speech):
    track = track_samples(speech.audio.samples)
    return np.array([np.nanmedian(track.f0[track.frames(*final)]) for final in speech.finals])


def level(speech, start, end):
    return 10 * np.log10(np.mean(speech.audio.samples[int(start * RATE) : int(end * RATE)] ** 2))


@METHODS
def test_a_changed_tone_is_heard(voices, words_of, method):
    voice = voices[method]
    high, low = (
        pitches(voice.speak(voice.planner.script(words_of(f"ngai11 {middle} ngin11")).sentence))[1]
        for middle in ("ga55", "ga11")
    )
    assert high > 1.1 * low


@METHODS
def test_an_unknown_word_is_reported_and_leaves_a_silence(voices, words_of, method):
    voice, unknown = voices[method], Word("Zzz", 0, 0, (SpokenSyllable("Zzz"),))
    script = voice.planner.script([*words_of("ga24"), unknown, *words_of("ga55")])
    assert list(map(str, script.problems)) == ["Zzz is not spoken: its reading is unknown."]
    assert script.places == [0, 2]
    speech = voice.speak(script.sentence)
    first, second = speech.finals
    middle = (first[1] + second[0]) / 2
    assert level(speech, middle - 0.02, middle) < level(speech, *first) - 20


@METHODS
def test_a_final_that_was_never_heard_is_approximated(voices, words_of, method):
    voice = voices[method]
    assert "uad" not in voice.planner.finals
    script = voice.planner.script(words_of("guad2"))
    assert [(p.spoken, p.cause) for p in script.problems] == [
        (True, "the training speech has no uad")
    ]
    speech = voice.speak(script.sentence)
    assert level(speech, *speech.finals[0]) > level(speech, 0, MARGIN / 2) + 20


def test_the_nearest_final_keeps_the_vowel_and_the_kind_of_coda(voices):
    planner = voices["psola"].planner
    few = dataclasses.replace(planner, finals=["i", "an", "ab", "ug"], initials=["s", "m", "d"])
    assert few.nearest(Syllable("n", "am", "24")) == ("m", "an", "24")
    assert few.nearest(Syllable("g", "ad", "2")) == ("d", "ab", "2")


def test_a_word_of_another_language_is_not_spoken(voices, words_of):
    script = voices["hmm"].planner.script([replace(words_of("ga24")[0], lang="cmn")])
    assert script.sentence is None
    assert "it is in cmn" in script.problems[0].cause


def test_psola_imposes_the_plan(voices, records):
    voice, sentence = voices["psola"], Sentence.as_spoken(records[0].utterance)
    plan, speech = voice.planner.generator.plan(sentence), voice.speak(sentence)
    planned = plan[:, [INITIAL, FINAL, PAUSE_AFTER]].sum() + 2 * MARGIN
    assert speech.audio.duration == pytest.approx(planned, abs=0.001)
    assert pitches(speech) == pytest.approx(plan[:, 0], rel=0.05)


def test_psola_builds_a_missing_syllable_from_two_units(voices):
    psola, planner = voices["psola"].method, voices["psola"].planner
    pairs = [(initial, final) for initial in planner.initials for final in planner.finals]
    for initial, final in pairs:
        pieces = psola.pieces(Syllable(initial, final, "24"), planner.lang)
        assert len(pieces) == (1 if syllable_key(initial, final) in psola.units else 2)
    assert any(syllable_key(*pair) not in psola.units for pair in pairs)


def test_the_cleaner_of_two_takes_is_chosen(records):
    record = records[0]
    times = np.arange(round(record.utterance.duration * RATE)) / RATE
    steady = (0.1 * np.sin(2 * np.pi * 200 * times)).astype(np.float32)
    broken = steady * 3 * (times % 0.06 < 0.03)
    for takes in ([steady, broken], [broken, steady]):
        units = choose_units([record, record], [Audio(take, RATE) for take in takes])
        chosen = [unit for key, unit in units.items() if key.startswith("syllable")]
        assert max(abs(unit.samples).max() for unit in chosen) < 0.11


def test_finals_are_best_cut_from_after_a_stop():
    initials = ["", "t", "kh", "h", "ts", "tsh", "s", "m"]
    assert [i for i in initials if colours_its_final(i, "nan")] == ["ts", "tsh", "s", "m"]


def test_another_voice_under_the_same_name_is_not_learnt(records):
    frames = records[0].frames
    stranger = records[0]._replace(frames=dataclasses.replace(frames, f0=2 * frames.f0))
    assert [id(r) for r in in_one_voice([stranger, *records])] == [id(r) for r in records]


def test_what_the_recording_told_is_forgotten(words_of):
    (word,) = words_of("先生")
    ruled = word.syllables[0]
    heard = replace(
        ruled, surface="sin55", tone_source="contour", prosody=Prosody(break_after="B3")
    )
    written = as_written([replace(word, syllables=(heard, word.syllables[1]))], "hak-sixian")
    assert written == [word]
    corrected = replace(word, syllables=(replace(ruled, surface="sin55", tone_source="corrected"),))
    assert as_written([corrected], "hak-sixian") == [corrected]


def phone_word(label, prosody):
    return Word(label, 0, 0, (SpokenSyllable(label, label, surface=label, prosody=prosody),))


def as_phones(utterance):
    """As `--lang phones` would have built it: each phone is a word, and none has a tone."""
    words, phones = [], []
    for phone in utterance.phones:
        if phone.syllable_index is not None:
            words.append(phone_word(phone.label, utterance.syllables[phone.syllable_index].prosody))
            phone = replace(phone, syllable_index=len(words) - 1)
        phones.append(phone)
    return replace(utterance, lang="phones", words=tuple(words), phones=tuple(phones))


def test_a_transcript_of_phones_can_be_spoken(project, records):
    own = [record._replace(utterance=as_phones(record.utterance)) for record in records[:3]]
    utterances = [record.utterance for record in own]
    planner = Planner.train(utterances)
    script = planner.script(
        [*as_written(utterances[0].words, "phones"), phone_word("zh", Prosody())]
    )
    assert list(map(str, script.problems)) == ["zh is not spoken: the training speech has no zh."]
    for method in (Psola, Hmm):
        speech = method.train(own, audio_of(project, utterances, RATE, "")).speak(
            script.sentence, planner
        )
        assert len(speech.finals) == len(utterances[0].words)
        assert level(speech, MARGIN, speech.finals[-1, 1]) > level(speech, 0, MARGIN / 2) + 20
