"""Correlations of the properties of liquid mixtures."""
