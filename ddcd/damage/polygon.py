"""Convex polygons around the origin."""

import numpy as np

from ddcd.arrays import Floats


def inscribed(points: Floats, most: int) -> Floats:
    """At most this many corners of the points' convex hull, counter-clockwise.

    The next corner is always the point that lies furthest outside, as seen from the origin.
    """
    chosen = [int(points[:, 0].argmin()), int(points[:, 0].argmax())]

    def furthest(side: int) -> tuple[float, int]:
        start, end = points[chosen[side]], points[chosen[(side + 1) % len(chosen)]]
        normal = np.array([end[1] - start[1], start[0] - end[0]])
        index = int((points @ normal).argmax())
        at_point, on_side = points[index] @ normal, start @ normal
        return float((at_point - on_side) / at_point), index

    outside = [furthest(0), furthest(1)]
    while len(chosen) < most and (worst := max(outside))[0] > 1e-6:
        side = outside.index(worst)
        chosen.insert(side + 1, worst[1])
        outside[side : side + 1] = furthest(side), furthest(side + 1)
    return points[chosen]


def sides(corners: Floats) -> Floats:
    """A row (a, b) for each side a·x + b·y = 1."""
    (x0, y0), (x1, y1) = corners.T, np.roll(corners, -1, axis=0).T
    return np.transpose([y1 - y0, x0 - x1] / (x0 * y1 - x1 * y0))
