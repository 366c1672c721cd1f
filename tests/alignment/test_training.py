import pickle
import shutil

import numpy as np
import pytest
from msgspec.structs import replace

from tests.alignment.speech import assert_tiled, codes, here, spelled
from tonemill.annotators.alignment import batches
from tonemill.annotators.alignment.aligner import align
from tonemill.annotators.alignment.model import load_model, save_model
from tonemill.annotators.alignment.training import train
from tonemill.pipelines.context import CORPUS_FINDINGS
from tonemill.pipelines.files import read_records
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.stages.train import sample
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings.finding import Finding


def files_of(model, folder):
    save_model(model, folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def distance(ours, theirs):
    """The mean distance between the starts of the same syllables."""
    starts = [[p[0].start for u in own for p in u.syllable_phones()] for own in (ours, theirs)]
    return np.abs(np.diff(starts, axis=0)).mean()


def test_tasks_that_share_no_memory_train_the_same_bytes(studio, tmp_path):
    def elsewhere(function, items, *shared, label):
        for item in items:
            batches._heard.cache_clear()
            yield pickle.loads(pickle.dumps(function(*pickle.loads(pickle.dumps((item, *shared))))))

    few = studio.utterances[:3]
    own = type(studio)(few, {u.recording: studio.listen(u) for u in few})
    models = [train(few, own.listen, run) for run in (here, elsewhere)]
    assert files_of(models[0], tmp_path / "a") == files_of(models[1], tmp_path / "b")


def test_twenty_utterances_come_near_the_whole_corpus(studio, model):
    few = studio.utterances[:20]
    aligned = align(few, studio.listen, train(few, studio.listen, here))
    assert [codes(utterance) for utterance in aligned] == [[]] * 20
    assert distance(aligned, align(few, studio.listen, model)) < 0.02


def test_a_wrong_transcript_is_left_out(studio):
    few = studio.utterances[:16]
    wrong = replace(studio.utterances[20], words=studio.utterances[31].words)
    model = train([*few, wrong], studio.listen, here)
    assert model.seconds == pytest.approx(sum(utterance.duration for utterance in few))


@pytest.mark.parametrize("readings", [["a24"], ["a24", None], None])
def test_one_utterance_is_enough_to_build(studio, readings):
    only = studio.utterances[0] if readings is None else spelled(studio.utterances[0], readings)
    assert_tiled(align([only], studio.listen, train([only], studio.listen, here))[0])


@pytest.mark.parametrize("readings", [[None, None], ["siong24"] * 200])
def test_nothing_to_learn_from_gives_no_model(studio, tmp_path, readings):
    model = train([spelled(studio.utterances[0], readings)], studio.listen, here)
    save_model(model, tmp_path)
    assert model is load_model(tmp_path) is None


def test_a_given_model_makes_a_tiny_corpus_better(studio, model):
    few = studio.utterances[:2]
    adapted, alone = (train(few, studio.listen, here, given) for given in (model, None))
    expected, *results = (align(few, studio.listen, own) for own in (model, adapted, alone))
    assert adapted.triphones is model.triphones
    assert adapted.seconds == pytest.approx(model.seconds + alone.seconds)
    assert distance(results[0], expected) < min(0.005, distance(results[1], expected))


def test_a_given_model_copes_with_units_that_it_never_saw(studio, model):
    hakka = align(studio.utterances[:6], studio.listen, model)
    labels = [[phone.label for phone in u.phones if phone.label != "sil"] for u in hakka]
    pairs = zip(hakka, labels, strict=True)
    phones = [spelled(replace(u, lang="phones"), own) for u, own in pairs]
    adapted = train(phones, studio.listen, here, model)
    assert adapted.triphones is not model.triphones
    assert adapted.seconds <= sum(u.duration for u in phones) + 1e-6, "so it is still called rough"
    for own in (model, adapted):
        for utterance, expected in zip(align(phones, studio.listen, own), labels, strict=True):
            assert_tiled(utterance)
            assert [p.label for p in utterance.phones if p.syllable_index is not None] == expected


def test_a_saved_model_is_read_back_whole(demo_project, model, tmp_path):
    saved = {p.name: p.read_bytes() for p in (demo_project / "models" / "aligner").iterdir()}
    assert files_of(model, tmp_path) == saved


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("model.json", None, "is not an aligner"),
        ("model.json", b"[]", "is not an aligner"),
        ("model.npz", b"", "is damaged"),
        ("model.npz", b"PK\3\4 cut short", "is damaged"),
        ("model.json", b'{"format": 99}', "Upgrade tonemill"),
    ],
)
def test_a_bad_model_is_named_with_its_fault(demo_project, tmp_path, name, content, message):
    folder = shutil.copytree(demo_project / "models" / "aligner", tmp_path / "copy")
    (folder / name).unlink()
    if content is not None:
        (folder / name).write_bytes(content)
    with pytest.raises(DataError, match=f"^theirs .*{message}"):
        load_model(folder, "theirs")


def test_a_small_corpus_is_told_that_its_boundaries_are_rough(demo_context):
    findings = read_records(demo_context.input("train") / CORPUS_FINDINGS, Finding)
    assert [finding.code for finding in findings] == ["rough_boundaries"]


def test_a_corpus_over_the_limit_is_sampled_from_its_middle_too(demo_context):
    whole, part = sample(demo_context, Workers()), sample(demo_context, Workers(), seconds=50)
    assert len(whole) == 60
    assert 40 < sum(utterance.duration for utterance in part) < 70
    assert whole[30] in part


def test_excluded_pieces_of_a_long_row_are_not_learned_from(studio, model):
    said = studio.utterances[:32]
    excluded = tuple(f"talk#{n:04d}" for n in range(1, 17))
    talk = replace(studio.talk(said, said), excluded_pieces=excluded)
    learned = train([talk], studio.listen, here, model).seconds - model.seconds
    assert learned == pytest.approx(sum(u.duration for u in said[16:]), rel=0.2)
