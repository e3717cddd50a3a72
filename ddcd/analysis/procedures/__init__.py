"""The analyses: static, modal, pushover, cyclic and time history."""
