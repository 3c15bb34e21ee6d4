"""A solvent's activity from the colligative properties of a solution with an involatile solute.

Enthalpies are in J/mol and taken as constant; γ is the activity over the solvent's mole fraction.
"""

from thermodb.numerics.arrays import GAS_CONSTANT


def from_boiling(elevation: float, boiling_point: float, enthalpy: float) -> float:
    """ln a = (Δh_vap/R)(1/T - 1/T_b), for a solution that boils at T = T_b + elevation."""
    return enthalpy / GAS_CONSTANT * (1 / (boiling_point + elevation) - 1 / boiling_point)


def from_freezing(depression: float, melting_point: float, enthalpy: float) -> float:
    """ln a = -(Δh_fus/R)(1/T - 1/T_m), for pure solvent that freezes out at T = T_m - depression."""
    return -enthalpy / GAS_CONSTANT * (1 / (melting_point - depression) - 1 / melting_point)


def from_osmosis(pressure: float, T: float, volume: float) -> float:
    """ln a = -Π v/RT, with the osmotic pressure in Pa and the solvent's volume in m³/mol."""
    return -pressure * volume / (GAS_CONSTANT * T)
