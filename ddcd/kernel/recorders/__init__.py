"""What is recorded after each step, and the forces along the elements at the end."""
