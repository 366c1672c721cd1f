"""Parameters with their differences, and the likeliest smooth track given Gaussians of them."""

import numpy as np
from scipy.linalg import solveh_banded

from tonemill.schemas.arrays import Floats

_WINDOWS = np.array([[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]])


def with_differences(track: Floats) -> Floats:
    """Each frame's values, then their first differences, then their second."""
    padded = np.pad(track, ((1, 1), (0, 0)), mode="edge")
    around = np.stack([padded[:-2], track, padded[2:]])
    return np.hstack(list(np.tensordot(_WINDOWS, around, 1)))


def generate(means: Floats, variances: Floats) -> Floats:
    """Maximum-likelihood parameter generation: solve W'PW c = W'Pm for each dimension."""
    frames, width = len(means), means.shape[1] // len(_WINDOWS)
    precisions = (1 / variances).reshape(frames, len(_WINDOWS), width)
    precisions[[0, -1], 1:] = 0  # These differences would reach past the ends.
    weighted = precisions * means.reshape(precisions.shape)
    bands, right = np.zeros((3, frames + 2, width)), np.zeros((frames + 2, width))
    for i in range(3):
        right[i : i + frames] += _WINDOWS[:, i] @ weighted
        for j in range(i, 3):
            bands[j - i, i : i + frames] += (_WINDOWS[:, i] * _WINDOWS[:, j]) @ precisions
    return np.column_stack(
        [solveh_banded(bands[:, 1:-1, d], right[1:-1, d], lower=True) for d in range(width)]
    )
