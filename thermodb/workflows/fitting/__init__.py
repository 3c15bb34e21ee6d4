"""Fitting models to selected datasets, and judging parameters that others found."""
