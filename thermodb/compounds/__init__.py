"""The identity of compounds and their constants, each with its origin."""

from thermodb.compounds.registry import Registry

__all__ = ["Registry"]
