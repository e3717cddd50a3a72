"""Assembly, the equilibrium iteration, and the control of static and dynamic steps."""
