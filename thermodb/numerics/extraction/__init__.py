"""Liquid-liquid extraction of a ternary: carrier, solute and solvent, in that order."""

CARRIER, SOLUTE, SOLVENT = range(3)
