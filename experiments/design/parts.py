"""What all parts of a study file are made of."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from experiments.design.names import check_level, check_name

Name = Annotated[str, AfterValidator(check_name)]
LevelName = Annotated[str, BeforeValidator(check_level)]
Text = Annotated[str, Field(pattern=r"\S")]


class Part(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, serialize_by_alias=True
    )


def unless_set(default: Any = None) -> Any:
    """A key that is stored only when it is used, so that files without it keep their hash."""
    return Field(default=default, exclude_if=lambda value: value == default)
