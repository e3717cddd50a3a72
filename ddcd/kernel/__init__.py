"""The compiled solver. It works on arrays alone, and knows no names, units or files.

A pushover goes down through these modules, as it would through OpenSees' classes:

    solvers.static                 the call from Python
    solvers.displacement_control   chooses each step                      Integrator
    solvers.newton                 iterates to equilibrium                Algorithm
    solvers.assembly               forms the residual and the tangent     Domain, SOE
    elements.transformation        nodal to basic displacements           CrdTransf
    elements.force_beam_column     basic to section forces                Element
    sections.stations              the sections along an element          BeamIntegration
    sections.fibre_section         section deformations to fibre strains  Section
    materials.trilinear_steel      strain to stress                       UniaxialMaterial

`data` declares the structs that they share. With NUMBA_DISABLE_JIT=1 all of it runs as plain Python.
"""
