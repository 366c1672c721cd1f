"""A syllable's contour as four coefficients of discrete orthonormal polynomials."""

from functools import lru_cache

import numpy as np

from tonemill.schemas.arrays import Floats

ORDERS = 4
"""Mean, slope, curvature and the cubic term. A contour needs as many frames."""

_LONGEST_BRIDGE = 5  # Unvoiced frames that one contour may span.


@lru_cache(maxsize=512)
def basis(frames: int) -> Floats:
    """The polynomials as rows. Each has a mean square of 1 over the frames."""
    n = frames - 1
    x = np.arange(frames) / n
    first = x - 1 / 2
    second = x**2 - x + (n - 1) / (6 * n)
    third = (
        x**3
        - 3 * x**2 / 2
        + (6 * n**2 - 3 * n + 2) / (10 * n**2) * x
        - (n - 1) * (n - 2) / (20 * n**2)
    )
    rows = np.stack([np.ones(frames), first, second, third])
    scaled: Floats = rows / np.sqrt((rows**2).mean(axis=1, keepdims=True))
    return scaled


def coefficients(contour: Floats) -> Floats:
    result: Floats = (basis(len(contour)) * contour).sum(axis=1) / len(contour)
    return result


def curve(coefficients: Floats, frames: int) -> Floats:
    """The contour that these coefficients describe, over any number of frames."""
    if frames < ORDERS:
        return np.full(frames, coefficients[0])
    result: Floats = coefficients @ basis(frames)
    return result


def contour_of(pitch: Floats) -> Floats:
    """The longest voiced stretch of a final's frames, with short gaps in it bridged."""
    voiced = np.flatnonzero(~np.isnan(pitch))
    if len(voiced) == 0 or voiced[-1] - voiced[0] < len(voiced):
        return pitch[voiced]
    stretches = np.split(voiced, np.flatnonzero(np.diff(voiced) > _LONGEST_BRIDGE + 1) + 1)
    longest = max(stretches, key=len)
    filled: Floats = np.interp(np.arange(longest[0], longest[-1] + 1), longest, pitch[longest])
    return filled
