"""A class group that is kept with its relations."""

import dataclasses
from typing import Any

from . import _fields, _native, _sage
from ._errors import translated
from ._results import Log, Result, read_log, read_result


def ideal_text(field: object, ideal: Any) -> str:
    """Text that the native module reads as this ideal."""
    if isinstance(ideal, str):
        return ideal
    if _fields.system_of(ideal) == "sage" and _fields.is_a(ideal, "Ideal_generic"):
        ideal = ideal.gens()
    generators = ideal if isinstance(ideal, list | tuple) else [ideal]
    return "[" + ", ".join(_element_text(field, generator) for generator in generators) + "]"


def _element_text(field: object, element: Any) -> str:
    if isinstance(element, str):
        return f"({element})"
    if _fields.system_of(element) == "sage" and _fields.is_a(element, "NumberFieldElement"):
        return _fields.polynomial_text(_sage.coefficients(field, element))
    return _fields.polynomial_text([element])


class Arithmetic:
    """A proved class group that answers further questions. `classbound.arithmetic` makes one."""

    def __init__(self, field: object, native: _native.Arithmetic) -> None:
        self._field = field
        self._native = native

    def result(self) -> Result:
        """All that is proved so far, with its certificate."""
        with translated():
            result = read_result(*self._native.report())
        field = self._field
        result = dataclasses.replace(
            result, cyclic_ideals=_sage.ideals(field, result.cyclic_generators or ())
        )
        if result.units is None or result.root_of_unity is None or not _sage.is_field(field):
            return result
        return dataclasses.replace(
            result,
            root_element=_sage.element(field, result.root_of_unity),
            unit_elements=tuple(_sage.product(field, unit) for unit in result.units),
        )

    def narrow_class_group(self) -> tuple[int, ...]:
        """The orders of the cyclic factors of the narrow class group."""
        with translated():
            return tuple(map(int, self._native.narrow_class_group()))

    def units(self, digits: int = 30) -> Result:
        """Proves the units, the regulator to so many digits and the narrow group, and gives `result()`."""
        with translated():
            self._native.units(digits)
        return self.result()

    def log(self, ideal: object, *, generator: bool = False) -> Log:
        """The class of an ideal: text such as "(41, x + 3)", a list of generators, or an ideal of Sage."""
        text = ideal_text(self._field, ideal)
        with translated():
            log = read_log(self._native.log(text, generator))
        if log.generator is None or not _sage.is_field(self._field):
            return log
        return dataclasses.replace(log, generator_element=_sage.product(self._field, log.generator))
