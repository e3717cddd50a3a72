"""Materials and sections."""

from typing import Any

import openseespy.opensees as ops

from ddcd.export.opensees.script.settings import CASE, CORNER, POINTS, STEEL01

RESIDUAL_SLOPE = 1e-6  # of E: a force-based element cannot invert a section that has no stiffness at all
STEEL, TIE, HALF_STIFF_TIE = 1, 4, 5  # tags of materials


def define_steel() -> None:
    """Define the trilinear steel, as two parallel elastic-perfectly-plastic parts that yield at fy and fu."""
    fy, fu, modulus, hardening = (CASE["steel"][key] for key in ("fy", "fu", "E", "hardening"))
    if hardening == 0:
        # The corner is rounded a little, because the elements do not converge on a sharp one.
        ops.uniaxialMaterial("Steel02", STEEL, fy, modulus, RESIDUAL_SLOPE, CORNER, 0.0, 0.15)
    elif STEEL01:
        ops.uniaxialMaterial("Steel01", STEEL, fy, modulus, hardening)
    else:
        ultimate_strain = fy / modulus + (fu - fy) / (hardening * modulus)
        ops.uniaxialMaterial("Steel01", 2, (1 - hardening) * fy, (1 - hardening) * modulus, RESIDUAL_SLOPE)
        ops.uniaxialMaterial("ElasticPP", 3, hardening * modulus, ultimate_strain)
        ops.uniaxialMaterial("Parallel", STEEL, 2, 3)
    if any(member.get("tension_only") for member in CASE["members"].values()):
        ops.uniaxialMaterial("TensionOnly", TIE, STEEL)
        ops.uniaxialMaterial("Elastic", HALF_STIFF_TIE, modulus / 2)


def define_tube_steel(tag: int, compression: float, tension: float) -> int:
    """Define the steel with these factors on its yield stress. It takes this tag and the next three."""
    fy, fu, modulus, hardening = (CASE["steel"][key] for key in ("fy", "fu", "E", "hardening"))
    strain, slope = fy / modulus, max(hardening, RESIDUAL_SLOPE) * modulus
    ops.uniaxialMaterial("ElasticPP", tag + 1, modulus - slope, tension * strain, -compression * strain)
    ops.uniaxialMaterial("ElasticPP", tag + 2, slope, strain + (fu - fy) / slope)
    ops.uniaxialMaterial("Elastic", tag + 3, RESIDUAL_SLOPE * modulus)
    ops.uniaxialMaterial("Parallel", tag, tag + 1, tag + 2, tag + 3)
    return tag


def define_concrete(tag: int, concrete: dict[str, Any]) -> int:
    """Define concrete by Sakino and others (2004), without tension. It unloads along the same curve."""
    modulus, strength, peak, v, w = concrete["curve"]
    ratios = [0.1 * 1.15**power for power in range(50, -1, -1)]
    shares = [min(max(x * (v + (w - 1) * x) / (1 + x * (v - 2 + w * x)), 0.0), v * x) for x in ratios]
    # A trace of tension gives the unloaded concrete its stiffness, for the periods.
    strains = [*(-x * peak for x in ratios), 1e-10, 1.0]
    stresses = [*(-share * strength for share in shares), 1e-10 * modulus, 1e-10 * modulus]
    ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses)
    return tag


def define_composite(tag: int, section: dict[str, Any]) -> None:
    """Define a composite section. Its levels count from the centroid of the uncracked section."""
    concrete, factors = section["concrete"], section["yield_factors"]
    steel = STEEL if factors == [1, 1] else define_tube_steel(tag + 3, *factors)
    parts = (section["steel_layers"], steel), (concrete["layers"], define_concrete(tag + 2, concrete))
    ops.section("Fiber", tag, "-noCentroid")
    for layers, material in parts:
        for level, area in layers:
            ops.fiber(level, 0.0, area, material)


def define_section(tag: int, name: str) -> int:
    """Define a section and its integration rule, and return the rule's tag."""
    section = CASE["sections"][name]
    if "concrete" in section:
        define_composite(tag, section)
    elif "layers" in section:
        ops.section("Fiber", tag)
        for level, area in section["layers"]:
            ops.fiber(level, 0.0, area, STEEL)
            ops.fiber(-level, 0.0, area, STEEL)
    else:
        ops.section("Elastic", tag, CASE["steel"]["E"], section["A"], section["I"])
    if "shear_area" in section:
        ops.uniaxialMaterial("Elastic", tag, CASE["steel"]["G"] * section["shear_area"])
        ops.section("Aggregator", tag + 1, tag, "Vy", "-section", tag)
        tag += 1
    ops.beamIntegration("Lobatto", tag, tag, POINTS)
    return tag
