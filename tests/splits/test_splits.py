from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from tests.exports.samples import make_project, spoken
from tonemill import Corpus
from tonemill.pipelines.tables import splits
from tonemill.schemas.settings.splits import SplitSettings
from tonemill.schemas.utterance import Utterance

THIRDS = {"dev": 0.33, "test": 0.33}


def row(text, recording, **fields):
    fields = {"audio": f"{recording}.wav", "duration": 2.0, "recording": str(recording), **fields}
    name = f"{text}@{recording}"
    return Utterance(id=name, source_id=name, lang="nan", text_raw=text, **fields)


def deal(utterances, length=2.0, batch=7, **settings):
    settings = SplitSettings(**settings)
    batches = [utterances[i : i + batch] for i in range(0, len(utterances), batch)]
    tickets = (
        splits.tickets(b, [splits.draw(u, settings, u.text_raw, length) for u in b], settings)
        for b in batches
    )
    return [split for dealt in splits.deal(tickets) for split in dealt]


def shared(keys, dealt):
    return [
        key
        for key, count in Counter(k for k, _ in set(zip(keys, dealt, strict=True))).items()
        if count > 1
    ]


def test_shares_follow_the_settings():
    counts = Counter(deal([row(f"句{n}", n) for n in range(4000)], batch=100, test=0.1))
    shares = {name: count / 4000 for name, count in counts.items()}
    assert shares == pytest.approx({"train": 0.85, "dev": 0.05, "test": 0.1}, abs=0.015)


def test_growth_order_and_batching_move_nothing():
    old = [row(f"句{n}", n) for n in range(200)]
    new = [row(f"句{n % 300}", n) for n in range(200, 600)]
    assert deal([*new, *reversed(old)], batch=50)[400:] == deal(old)[::-1]


def test_lots_are_the_same_in_every_release():
    assert (
        "".join(s[-1] for s in deal([row(f"句{n}", n) for n in range(12)], **THIRDS))
        == "nvtntntntnnt"
    )


def test_punctuation_and_width_do_not_make_another_text():
    rows = [
        row(form.format(n), f"{form}{n}") for n in range(30) for form in ("好A{}", "好，ａ{}！")
    ]
    dealt = deal(rows, **THIRDS)
    assert dealt[::2] == dealt[1::2]
    assert len(set(dealt)) == 3


def pieces():
    return [row(f"句{r}-{n}x{r}", r, offset=2.0 * n) for r in range(20) for n in range(10)]


def test_a_long_recording_stays_whole_and_may_be_held_out():
    dealt = deal(pieces(), length=20.0, **THIRDS)
    assert not shared([u.audio for u in pieces()], dealt)
    assert len(set(dealt)) == 3


def test_by_utterance_divides_a_recording_but_not_its_overlaps():
    assert shared([u.audio for u in pieces()], deal(pieces(), 20.0, by="utterance", **THIRDS))
    overlapping = [replace(u, duration=2.5) for u in pieces()]
    dealt = deal(overlapping, 20.0, by="utterance", **THIRDS)
    assert not shared([u.audio for u in overlapping], dealt)


def test_by_speaker_shares_texts_but_no_speaker():
    rows = [row(f"句{n}", f"{s}-{n}", speaker=f"s{s}") for s in range(20) for n in range(5)]
    dealt = deal(rows, by="speaker", **THIRDS)
    assert not shared([u.speaker for u in rows], dealt)
    assert len(set(dealt)) == 3


def test_the_users_split_wins_and_draws_its_group_along():
    rows = [row("甲", 1, split="eval"), row("甲", 2), row("乙", 3, split="test")]
    rows += [row("乙", 4, split="dev"), row("乙", 5)]
    assert deal(rows) == ["eval", "eval", "test", "dev", "train"]


def test_text_alone_and_nothing_at_all():
    blank = [replace(row("", n), audio=None, recording=None, duration=None) for n in range(30)]
    assert len(set(deal(blank, None, **THIRDS))) == 3
    assert splits.deal([splits.tickets([], [], SplitSettings())]) == [[]]


@given(st.lists(st.tuples(st.integers(0, 25), st.integers(0, 25)), min_size=2, max_size=25))
def test_links_share_nothing_and_only_ever_move_rows_into_train(pairs):
    # Every file has its own name, so only the content tells that two are copies.
    rows = [row(f"句{t}", r, audio=f"{n}.wav") for n, (t, r) in enumerate(pairs)]
    before, after = deal(rows[:-1], **THIRDS), deal(rows, **THIRDS)
    assert not shared([u.text_raw for u in rows], after)
    assert not shared([u.recording for u in rows], after)
    assert all(new in (old, "train") for old, new in zip(before, after, strict=False))


def test_the_tables_get_their_splits_and_say_when_one_is_empty(tmp_path):
    rows = [spoken(f"u{n}", split=None, text_raw=f"句{n}", text=f"句{n}") for n in range(150)]
    apart = [replace(u, audio=f"{u.id}.wav") for u in rows]
    many, one = (Corpus(make_project(tmp_path / n, r).root) for n, r in (("a", apart), ("b", rows)))
    assert set(many.utterances.split) == {"train", "dev", "test"}
    assert many.findings.empty
    assert set(one.utterances.split) == {"train"}
    assert one.findings.message.tolist() == ["No utterance is in dev or test."]
