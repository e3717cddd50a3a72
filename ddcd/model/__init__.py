"""What a case is. Everything here is immutable, in kN, m, t and s; stresses are in kPa."""
