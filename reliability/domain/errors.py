"""Refusals. Each message is written for the user, and front ends show it as it is."""


class FieldrelError(Exception):
    """Base of every error that fieldrel raises on purpose."""


class InputError(FieldrelError, ValueError):
    """A file, value or study that can't be used as given."""


class DateOrderError(InputError):
    """A column of dates that reads both day-first and month-first, so the user has to say which."""


class DecimalMarkError(InputError):
    """A column of numbers like 1.234, which may be about one or about a thousand, so the user has to say."""


class NoEstimateError(FieldrelError):
    """The data are valid but can't support the figure asked for."""


class WorkspaceError(FieldrelError):
    """A workspace that can't be opened or written."""


class StaleEditError(WorkspaceError):
    """An edit made from an outdated view of something that has changed since."""
