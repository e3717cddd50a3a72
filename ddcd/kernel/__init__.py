"""The compiled solver. It works on arrays alone, and knows no names, units or files.

A pushover goes down through these modules, as it would through OpenSees' classes:

    solvers.analyse                the call from Python                       analyze
    solvers.displacement_control   chooses each step                          Integrator
    solvers.newton                 iterates to equilibrium                    Algorithm
    solvers.assembly               forms the residual and the tangent         Domain, LinearSOE
    elements.transformation        nodal to basic displacements, and P-Δ      CrdTransf
    elements.elastic_beam_column   every element, until it nears yield        ElasticBeam2d
    elements.force_beam_column     basic to section forces, and P-δ           ForceBeamColumn2d
    sections.stations              section forces to section deformations     its loop over the sections
    sections.fibre_section         section deformations to fibre strains      FiberSection2d
    materials.trilinear_steel      strain to stress                           UniaxialMaterial

After each step `recorders.envelope` keeps the largest damage, which `sections.interaction` defines.

`data` declares the structs that they share. With NUMBA_DISABLE_JIT=1 all of it runs as plain Python.
"""
