"""Activity-coefficient models, one a file. A line in MODELS makes a model available everywhere."""

from thermodb.numerics.activity.base import ActivityModel, Coefficient
from thermodb.numerics.activity.nrtl import NRTL
from thermodb.numerics.activity.uniquac import UNIQUAC

_TABLE: tuple[type[ActivityModel], ...] = (
    NRTL,
    UNIQUAC,
)
MODELS = {model.name: model for model in _TABLE}

__all__ = ["MODELS", "NRTL", "UNIQUAC", "ActivityModel", "Coefficient"]
