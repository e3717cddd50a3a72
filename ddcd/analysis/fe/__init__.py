"""The finite element model of a case: its mesh, sections, loads and masses, as the kernel's arrays."""
