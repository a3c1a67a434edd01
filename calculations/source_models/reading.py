"""The input of a source model from JSON, whose field `model` says which one it is."""

from typing import Any

from calculations.checks import InputError, require_one_of
from calculations.methods.reading import reader_for
from calculations.source_models.inputs import GasPipeline, Rail, Road, SourceModel

__all__ = ["MODELS", "read_model"]

MODELS = {"rail": Rail, "road": Road, "gas-pipeline": GasPipeline}


def read_model(data: dict[str, Any]) -> SourceModel:
    if data.get("model") is None:
        raise InputError("model", "is missing")
    require_one_of("model", data["model"], tuple(MODELS))
    return reader_for(MODELS[data["model"]])({name: value for name, value in data.items() if name != "model"})
