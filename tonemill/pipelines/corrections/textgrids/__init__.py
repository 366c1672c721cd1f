"""Corrections made in Praat's TextGrids.

An export writes an utterance's `labels` as tiers, and hides a `snapshot` of them in one more tier.
When the file comes back, `apply` checks that it still fits the utterance, and then:

1. `tiers` finds our tiers in it;
2. `edits` compares them with the snapshot, to learn what the person changed;
3. `merge` lays those changes over this build's utterance.
"""

from tonemill.pipelines.corrections.textgrids.apply import apply_textgrid

__all__ = ["apply_textgrid"]
