import pytest

from tests.exports.samples import make_project, spoken
from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import LeftOutError, Options
from tonemill.pipelines.exports.records import read_utterances

THANKS = (
    ("多謝", "VC", "to1 sia7", "7 7", None),
    ("你", "Nh", "li2", "0", "！「"),
    ("OK!", "FW", "?", "?", "」"),
)


@pytest.fixture(scope="module")
def thanks(tmp_path_factory):
    project = make_project(tmp_path_factory.mktemp("text"), [spoken(sentence=THANKS)])
    return next(read_utterances(project)).utterance


@pytest.mark.parametrize(
    ("choice", "tones", "expected"),
    [
        ("han", "citation", "多謝你！「OK!」"),
        ("tailo", "citation", 'to-siā--lí! "OK!"'),
        ("tailo-number", "surface", 'to7-sia7 li0! "OK!"'),
        ("tailo-number", "none", 'to-sia li! "OK!"'),
        ("phones", "surface", "t o7 s ia7 l i0 spn"),
    ],
)
def test_a_sentence_in_each_kind_of_text(thanks, choice, tones, expected):
    assert text.sentence(thanks, Options(choice, tones)) == expected


def test_another_languages_scheme_leaves_the_utterance_out(thanks):
    with pytest.raises(LeftOutError, match="no scheme pfs"):
        text.sentence(thanks, Options("pfs"))
