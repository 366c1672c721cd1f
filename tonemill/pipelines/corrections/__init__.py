"""The edits that a person keeps in `corrections/`, which outrank the models.

`folder` lists the files. There are three kinds: sheets (`sheet` reads them and `fixes` applies
them), `textgrids` and `pitch_tiers`. `audit` reports the corrections that reach no utterance.
"""
