"""Checks the arguments of a browser's call, which are untrusted."""

from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from experiments.apparatus.base import CallError


class Arguments(BaseModel):
    model_config = ConfigDict(frozen=True, strict=True, allow_inf_nan=False)


A = TypeVar("A", bound=BaseModel)


def checked(model: type[A], arguments: object) -> A:
    """Name the first wrong argument, without repeating what was sent."""
    try:
        return model.model_validate(arguments)
    except ValidationError as error:
        first = error.errors(include_input=False, include_url=False)[0]
        place = ".".join(ascii(part).strip("'")[:40] for part in first["loc"]) or "arguments"
        raise CallError(f"{place}: {first['msg']}") from None
