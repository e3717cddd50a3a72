"""Uniaxial stress-strain laws of fibres, and the moment-rotation law of end hinges."""
