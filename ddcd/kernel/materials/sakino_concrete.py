"""Concrete on the envelope of Sakino, Nakahara, Morino and Nishiyama (2004).

    σ/fcc = (V·X + (W − 1)·X²) / (1 + (V − 2)·X + W·X²),    X = ε/εcc

σ and ε are compressive here, and the envelope ends at zero stress. The concrete takes no tension, and unloads
with its initial modulus. The history variable is its permanent compressive strain.
"""

from ddcd.arrays import Floats
from ddcd.kernel.compile.jit import inlined
from ddcd.kernel.compile.simd import Lanes, read, where_less, write
from ddcd.kernel.data.section import Concrete

HISTORY_VARIABLES = 1


@inlined
def _envelope(concrete: Concrete, compression: Lanes) -> tuple[Lanes, Lanes]:
    """The compressive stress at this compressive strain, and its slope."""
    v, w = concrete.v, concrete.w
    x = where_less(compression, 0.0, 0.0, compression) * (1 / concrete.peak_strain)
    inverse = 1.0 / (x * (x * w + (v - 2)) + 1.0)
    ratio = x * (x * (w - 1) + v) * inverse
    slope = (x * (2 * (w - 1)) + v - ratio * (x * (2 * w) + (v - 2))) * inverse
    slope = where_less(ratio, 0.0, 0.0, slope) * (concrete.strength / concrete.peak_strain)
    return where_less(ratio, 0.0, 0.0, ratio) * concrete.strength, slope


@inlined
def trial(concrete: Concrete, history: Floats, offset: int, strain: Lanes) -> tuple[Lanes, Lanes]:
    """The stress and the tangent modulus of eight fibres. Tension is positive."""
    compression = strain * -1.0
    elastic = (compression - read(history, offset)) * concrete.modulus
    limit, slope = _envelope(concrete, compression)
    stress = where_less(elastic, 0.0, 0.0, where_less(elastic, limit, elastic, limit))
    # A fibre that was committed on the envelope is taken to stay on it.
    tangent = where_less(elastic, limit - 1e-9 * concrete.strength, concrete.modulus, slope)
    return stress * -1.0, where_less(elastic, 0.0, 0.0, tangent)


@inlined
def commit(concrete: Concrete, history: Floats, old: int, new: int, strain: Lanes) -> None:
    """Write the fibres' history at this strain."""
    compression, earlier = strain * -1.0, read(history, old)
    permanent = compression - _envelope(concrete, compression)[0] * (1 / concrete.modulus)
    write(history, new, where_less(permanent, earlier, earlier, permanent))
