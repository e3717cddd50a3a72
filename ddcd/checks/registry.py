"""The list of checks, in the order in which they are reported."""

from ddcd.checks.criteria import braces, damage, deflection, equilibrium, members, performance_levels, seismic

_LISTED = (
    equilibrium.Equilibrium(),
    equilibrium.DesignShear(),
    *damage.DAMAGE_CHECKS,
    deflection.Deflection(),
    seismic.DriftSensitivity(),
    seismic.DamageLimitation(),
    performance_levels.PerformanceLevels(),
    seismic.StrongColumns(),
    braces.BraceSlenderness(),
    braces.MinBraceSlenderness(),
    members.Shear(),
    members.WeakAxisBuckling(),
    members.SectionClass(),
    equilibrium.SwayImperfection(),
    members.Capacity(),
)
CHECKS = {check.name: check for check in _LISTED}
