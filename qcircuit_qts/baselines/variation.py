"""Random selections and random changes, shared by the classical searches."""

import numpy as np

from qcircuit_qts._shared.arrays import Bits


def random_bits(rng: np.random.Generator, rows: int, n_bits: int) -> Bits:
    octets = rng.integers(256, size=(rows, (n_bits + 7) // 8), dtype=np.uint8)
    return np.unpackbits(octets, axis=1, count=n_bits).view(np.int8)


def flip(rng: np.random.Generator, bits: Bits, per_row: float) -> Bits:
    """Flip random bits in place: `per_row` of them in each row on average."""
    positions = rng.integers(bits.size, size=rng.poisson(per_row * len(bits)))
    bits.reshape(-1)[positions] ^= 1
    return bits
