"""A class group that is kept with its relations."""

import dataclasses
from typing import Any

from . import _convert, _native, _sage
from ._errors import translated
from ._ideals import ideal_text
from ._results import Log, Result, read_log, read_result


def _with_element(field: object, log: Log) -> Log:
    if log.generator is None or not _sage.is_field(field):
        return log
    return dataclasses.replace(log, generator_element=_sage.product(field, log.generator))


def with_objects(field: object, result: Result) -> Result:
    """For a field of Sage, adds the ideals and the elements of a result as its own objects."""
    if not _sage.is_field(field):
        return result
    objects: dict[str, Any] = {}
    # Sage would reduce an ideal within its class in the field, which is too coarse for an order or a modulus.
    if result.cyclic_generators is not None and result.order is None and result.modulus is None:
        objects["cyclic_ideals"] = _sage.ideals(field, result.cyclic_generators)
    if result.units is not None and result.root_of_unity is not None:
        objects["root_element"] = _sage.element(field, result.root_of_unity)
        objects["unit_elements"] = tuple(_sage.product(field, unit) for unit in result.units)
    if result.s_units is not None and result.s_ideals is not None:
        objects["s_ideal_objects"] = _sage.ideals(field, [[(p, a, 1)] for p, a in result.s_ideals])
        objects["s_unit_elements"] = tuple(_sage.product(field, unit) for unit in result.s_units)
    if result.logs is not None:
        objects["logs"] = tuple(_with_element(field, log) for log in result.logs)
    return dataclasses.replace(result, **objects)


class Arithmetic:
    """A proved class group that answers further questions. `classbound.arithmetic` makes one."""

    def __init__(self, field: object, native: _native.Arithmetic) -> None:
        self._field = field
        self._native = native

    def result(self) -> Result:
        """All that is proved so far, with its certificate."""
        with translated():
            return with_objects(self._field, read_result(*self._native.report()))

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
            log = read_log(_convert.from_json(self._native.log(text, generator)))
        return _with_element(self._field, log)
