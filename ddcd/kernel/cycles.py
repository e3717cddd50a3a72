"""Counting a member end's energy, peaks and cycles as they come, in a fixed amount of memory."""

from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import TURNS, Record

RANGE_EXPONENT = 1.65  # Daali and Korol (1995)


@compiled
def follow(end: Record, moment: float, plastic: float) -> None:
    """Take the next moment and plastic rotation."""
    end.energy += (moment + end.moment) / 2 * (plastic - end.plastic)
    end.moment, end.plastic = moment, plastic
    rotation = plastic + moment * end.flexibility / end.strength
    way = 0 if rotation > 0 else 1
    if abs(rotation) > abs(end.peaks[way, 0]):
        end.peaks[way, 0], end.peaks[way, 1] = rotation, moment
    moved = plastic - end.turns[end.depth]
    if moved * end.heading > 0:
        end.turns[end.depth] = plastic
    elif abs(moved) > end.gate:
        if end.heading != 0:
            end.cycles += 0.5
            _close_cycles(end)
        end.depth += 1
        end.turns[end.depth], end.heading = plastic, 1.0 if moved > 0 else -1.0


@compiled
def _close_cycles(end: Record) -> None:
    """Rainflow counting, ASTM E1049 5.4.4, once the last of `turns` is known to be a reversal."""
    turns = end.turns
    while end.depth >= 2:
        top = end.depth
        inner = abs(turns[top - 1] - turns[top - 2])
        is_closed = abs(turns[top] - turns[top - 1]) >= inner
        if is_closed and top > 2:
            end.ranges += 2 * inner**RANGE_EXPONENT
            turns[top - 2], end.depth = turns[top], top - 2
        elif is_closed or top == TURNS - 1:
            end.ranges += abs(turns[1] - turns[0]) ** RANGE_EXPONENT
            for place in range(top):
                turns[place] = turns[place + 1]
            end.depth -= 1
        else:
            return


@compiled
def rate(end: Record, damage: float) -> None:
    """Keep the largest index Ds + 0.56·n^0.292·Ds^0.914 (Kamaris, Hatzigeorgiou and Beskos 2013)."""
    if damage > 0:
        damage = min(damage, 1.0)
        fatigue = 0.56 * end.cycles**0.292 * damage**0.914
        if damage + fatigue > end.index[0] + end.index[1]:
            end.index[0], end.index[1] = damage, fatigue
