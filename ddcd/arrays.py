"""Names for the kinds of numpy array."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Booleans: TypeAlias = NDArray[np.bool_]
StructArray: TypeAlias = NDArray[Any]  # a structured array, read by field: `elements["length"]`
