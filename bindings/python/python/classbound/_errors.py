"""The exceptions."""

from collections.abc import Iterator
from contextlib import contextmanager

from ._native import Refusal


class Error(ValueError):
    """An input is refused. `kind` is the name that the command's JSON gives the cause."""

    kind: str = "argument"


class ParseError(Error):
    """The text cannot be read, or defines no number field."""


class ReducibleError(Error):
    """The polynomial has a factor."""


class LimitError(Error):
    """The input is past a documented limit."""


class CertificateError(Error):
    """The certificate is malformed, or does not prove its bound."""


for _class in (Error, *Error.__subclasses__()):
    _class.__module__ = "classbound"

_CLASSES: dict[str, type[Error]] = {
    "syntax": ParseError,
    "not_a_field": ParseError,
    "reducible": ReducibleError,
    "limit": LimitError,
    "certificate": CertificateError,
}


@contextmanager
def translated(always: type[Error] | None = None) -> Iterator[None]:
    """Turns the native module's refusals into the classes above."""
    try:
        yield
    except Refusal as refusal:
        kind, message = refusal.args
        if kind == "internal":
            raise RuntimeError(message) from None
        error = (always or _CLASSES.get(kind, Error))(message)
        error.kind = kind
        raise error from None
    except (OverflowError, TypeError) as error:
        if isinstance(error.__cause__ or error, OverflowError):
            raise Error(f"a number is negative or too large: {error}") from None
        raise
