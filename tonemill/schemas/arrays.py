"""Names for the kinds of array that pass between folders."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Samples = NDArray[np.float32]
"""Audio, with full scale at 1."""
