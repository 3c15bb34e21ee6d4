"""The version of thermodb."""

__version__ = "0.1.0"
