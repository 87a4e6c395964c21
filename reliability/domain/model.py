"""The base of every validated record: settings, studies and worksheet rows."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from reliability.domain.errors import InputError


class Model(BaseModel):
    """Frozen, strict about unknown keys, and hashable by value so that it can key a cache."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True, defer_build=True
    )

    @classmethod
    def checked(cls, /, **values: Any) -> Self:
        """Build one from the user's values, or raise an :class:`InputError` that names each bad field."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise InputError(" ".join(map(_explain, error.errors()))) from None

    def changed(self, /, **values: Any) -> Self:
        """A checked copy with some fields replaced."""
        return self.checked(**{**dict(self), **values})

    def __hash__(self) -> int:
        return hash(self.model_dump_json())


def _explain(error: ErrorDetails) -> str:
    # People count from one.
    place = ".".join(str(part + 1) if isinstance(part, int) else part for part in error["loc"])
    if error["type"] == "missing":
        return f"{place} is missing."
    if error["type"] == "extra_forbidden":
        return f"{place} is not a known setting; check its spelling."
    if error["type"] == "value_error":
        reason = str(error["ctx"]["error"])
        return f"{place}: {reason}" if place else reason
    return f"{place} is {error['input']!r}: {error['msg'][0].lower()}{error['msg'][1:]}."


def given(**values: object) -> dict[str, object]:
    """Those that are not ``None``, as optional arguments on their way to `Model.changed`."""
    return {name: value for name, value in values.items() if value is not None}
