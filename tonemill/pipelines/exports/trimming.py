"""Cutting the silence off an utterance's ends."""

from msgspec.structs import replace

from tonemill.schemas.utterance import Utterance


def trimmed(utterance: Utterance, margin: float) -> Utterance:
    """The stretch from `margin` seconds before the first syllable to as long after the last."""
    spoken = [phone for phone in utterance.phones if phone.syllable_index is not None]
    start = max(0.0, spoken[0].start - margin)
    duration = round(min(utterance.phones[-1].end, spoken[-1].end + margin) - start, 6)

    def shifted(time: float) -> float:
        return min(max(0.0, round(time - start, 6)), duration)

    phones = (replace(p, start=shifted(p.start), end=shifted(p.end)) for p in utterance.phones)
    kept = tuple(phone for phone in phones if phone.end > phone.start)
    return replace(utterance, offset=utterance.offset + start, duration=duration, phones=kept)
