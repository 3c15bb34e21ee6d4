"""Properties of pure components as functions of temperature, in SI units."""
