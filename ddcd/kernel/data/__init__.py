"""The structs and arrays that the kernel works on. Units are kN, m, t and s."""
