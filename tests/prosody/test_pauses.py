from tests.prosody.simulation import simulate
from tonemill.annotators.prosody.pauses import PausePredictor, cross_validate, example_of


def examples(count, seed=0):
    return [example_of(measures.utterance) for measures in simulate(count, seed)[0]]


def test_the_crf_learns_pauses_that_punctuation_does_not_show():
    scores = cross_validate(examples(60))
    assert scores.crf > 70 and scores.punctuation == 0


def test_a_stored_predictor_works_on_new_words():
    predictor = PausePredictor(PausePredictor.train(examples(150)).model)
    pauses = {
        (word.pos, pause)
        for words, lang, _ in examples(20, seed=1)
        for word, pause in zip(words[:-1], predictor.predict(words, lang), strict=True)
    }
    assert {pair for pair in pauses if pair[0] in ("Cbb", "D")} == {("Cbb", True), ("D", False)}
    assert predictor.predict([], "nan") == []


def test_a_speaker_who_never_pauses_predicts_none():
    fluent = [e._replace(pauses=[False] * len(e.pauses)) for e in examples(5)]
    assert PausePredictor.train(fluent).predict(fluent[0].words, "nan") == [False] * 5
