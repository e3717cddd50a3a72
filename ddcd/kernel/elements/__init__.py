"""Elements: from the displacements of their ends to their forces and tangent stiffness."""
