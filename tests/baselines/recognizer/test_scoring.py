from tonemill.baselines.recognizer import scoring
from tonemill.baselines.recognizer.metrics import CheckedFinals, Confusion, Estimate
from tonemill.baselines.recognizer.scoring import Transcript
from tonemill.baselines.recognizer.units import Base


def taigi(letters):
    return Transcript([Base(own, "nan") for own in letters.split()], [])


def test_accuracy_counts_all_three_errors_over_all_utterances():
    said, heard = ["abcd", "ab", "abcd"], ["axcd", "abb", "acd"]
    estimate = scoring.accuracy(said, heard)
    assert (estimate.low, estimate.value, estimate.high) == (50.0, 70.0, 75.0)


def test_a_steady_gain_is_certain_although_the_accuracies_overlap():
    said = ["aaaaa"] * 4
    before, after = ["", "a", "aaa", "aaaa"], ["a", "aa", "aaaa", "aaaaa"]
    assert scoring.accuracy(said, before).high > scoring.accuracy(said, after).low
    assert scoring.gain(said, before, after) == Estimate(20.0, 20.0, 20.0)


def test_a_syllable_in_letters_is_one_character():
    transcript = Transcript([], ["𠊎", "《電腦》", "phoe信", "tsia̍h-pn̄g"])
    assert transcript.characters == ["𠊎", "電", "腦", "phoe", "信", "tsia̍h", "pn̄g"]


def test_checked_finals_are_set_against_their_open_twins():
    found = scoring.confusions([taigi("tsiah li tsit ho a")], [taigi("tsia li tsip hoh a")])
    assert found.checked_finals == CheckedFinals(2, 1, 1, 3, 1)
    assert Confusion("iah", "ia", 1, 1) in found.finals
    assert found.initials == []
