"""The kinds of value that a model file holds, and what each key says about itself."""

from collections.abc import Mapping
from numbers import Integral, Real
from os import PathLike, fspath
from typing import Annotated, Any, Literal, cast, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)
from pydantic.fields import FieldInfo

from frame.units import Kind, Units

Document = dict[str, Any]
"""A model, or one of its tables, in the shape of the TOML file and in the user's units."""

LARGEST = 1e30
"""Larger numbers overflow once they are converted and raised to a power."""


class BaseEntry(BaseModel):
    """A table of the file. Nothing is coerced, so `true` is no number and "3" neither.

    Validators raise ValueError(cause, remedy).
    """

    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False, frozen=True, defer_build=True)


def key(description: str, default: Any = None, unit: str = "", **limits: Any) -> Any:
    """A key with its help text. `unit` is a kind of quantity, or a label such as "{moment}/rad"."""
    return Field(default, description=description, json_schema_extra={"unit": unit}, **limits)


def unit_of(field: FieldInfo) -> str:
    return cast(dict[str, str], field.json_schema_extra or {}).get("unit", "")


def unit_label(unit: str, units: Units) -> str:
    labels = {kind: units.label(kind) for kind in get_args(Kind)}
    return labels[unit] if unit in labels else unit.format_map(labels)


def leaves(annotation: Any) -> list[Any]:
    """The plain types and literal values that an annotation is made of."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is None:
        return [annotation]
    if origin is Literal:
        return list(arguments)
    return [leaf for part in (arguments[:1] if origin is Annotated else arguments) for leaf in leaves(part)]


def plain(value: Any) -> Any:
    """A copy in TOML's types, so that tuples, arrays, numbered names and None serve in code."""
    if type(value) in (str, float, int, bool):
        return value
    if isinstance(value, Mapping):
        return {str(name): plain(item) for name, item in value.items() if item is not None}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return fspath(value) if isinstance(value, PathLike) else value


def as_name(value: Any) -> Any:
    return str(value) if type(value) is int else value


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def either(expected: str) -> WrapValidator:
    """One message for a key of two types, in place of one for each type."""

    def validate(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
        try:
            return handler(value)
        except ValueError:
            raise ValueError(f"must be {expected}") from None

    return WrapValidator(validate)


def _in_range(value: float) -> float:
    if abs(value) > LARGEST:
        raise ValueError("is too large")
    return value


def _pair(value: Any) -> Any:
    return value if isinstance(value, list) else [value, value]


Number = Annotated[float, AfterValidator(_in_range)]
Positive = Annotated[float, Field(gt=0), AfterValidator(_in_range)]
NonNegative = Annotated[float, Field(ge=0), AfterValidator(_in_range)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Name = Annotated[str, Field(min_length=1), BeforeValidator(as_name)]
Names = Annotated[list[Name], BeforeValidator(as_list)]
Point = Annotated[list[Number], Field(min_length=3, max_length=3)]
Ends = Annotated[
    list[Number], Field(min_length=2, max_length=2), BeforeValidator(_pair), either("a number, or a list of two")
]
"""One value for both ends, or one for each."""
