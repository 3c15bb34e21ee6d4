"""Phase equilibrium for any activity model: stability, liquid splits and phase diagrams."""
