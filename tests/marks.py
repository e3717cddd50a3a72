"""Marks that several tests use. They stand apart, because making them loads OpenSees."""

import pytest

from benchmarks import peer

needs_opensees = pytest.mark.skipif(bool(peer.why_unavailable()), reason=peer.why_unavailable())
