"""Argument checks that name the argument, its value and what is allowed."""

import math

from reliability.domain.errors import InputError


def check_confidence(confidence: float) -> None:
    if not 0 < confidence < 1:
        raise InputError(f"confidence is {confidence!r}; it must be between 0 and 1, such as 0.9 for 90%.")


def check_not_negative(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 <= value < math.inf:
            raise InputError(f"{name} is {value!r}; it must be a finite number, zero or more.")


def check_positive(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 < value < math.inf:
            raise InputError(f"{name} is {value!r}; it must be a finite number above zero.")


def check_count(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 <= value < math.inf or value != int(value):
            raise InputError(f"{name} is {value!r}; it must be a whole number, zero or more.")
