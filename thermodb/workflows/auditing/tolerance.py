"""By how much two honest measurements of the same thing may differ."""

_TOLERANCE = {
    "T": (0.7, 0.0),
    "p": (0.0, 0.025),
    "density": (0.0, 0.003),
    "viscosity": (0.0, 0.06),
    "refractive_index": (0.002, 0.0),
}
FRACTION = 0.012


def tolerance(quantity: str, value: float) -> float:
    """In SI units, or as a fraction."""
    absolute, relative = _TOLERANCE.get(quantity, (FRACTION, 0.0))
    return absolute + relative * value
