"""The value that reports are made from."""

from collections.abc import Mapping

import pandas as pd

Batch = Mapping[str, pd.DataFrame]
"""Tables by name, each with all its rows for the same few utterances."""

SECONDS_PER_HOUR = 3600
