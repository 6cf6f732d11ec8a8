"""The backend that draws from the circuits' distribution without simulating them."""

import numpy as np

from qcircuit_qts._shared.arrays import Angles, Bits
from qcircuit_qts.backends.base import Backend

_ONE, _LARGEST_DRAW = np.array(1.0), np.array(2.0**32 - 1)  # a float would be converted in every call


class NumpyBackend(Backend):
    """Draws each bit as 1 with probability sin²θ, resolved to 2⁻³². Needs nothing but numpy."""

    name = "numpy"

    def _reseed(self, rng: np.random.Generator) -> None:
        self._source = np.random.SFC64(rng.integers(2**63, size=4))

    def _measure(self, angles: Angles, shots: int) -> Bits:
        count = shots * len(angles)
        self.jobs += 1
        self.measured_bits += count
        # A bit is 0 with probability cos²θ = 1 / (1 + tan²θ). numpy vectorises tan, but not sin or cos.
        inverse = np.tan(angles)
        inverse *= inverse
        inverse += _ONE
        thresholds = (_LARGEST_DRAW / inverse).astype(np.uint32)
        # Each raw word gives two draws, at a fraction of the cost of two random floats.
        words = self._source.random_raw((count + 1) // 2)
        bits: Bits = (np.ndarray((shots, len(angles)), np.uint32, words) > thresholds).view(np.int8)
        return bits
