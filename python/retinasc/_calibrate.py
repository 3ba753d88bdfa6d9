"""Measured light as the photoisomerisations of each receptor."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from . import _native
from ._errors import warn
from ._values import Value, text_of


@dataclass(frozen=True, eq=False, repr=False)
class Calibration(Mapping[str, float]):
    """The photoisomerisations of each receptor, by its name. Printing it gives the report of `retinasc calibrate`.

    Attributes:
        unit: "R*/s", or "R*" for a flash.
        left_out: Why some receptors that were not asked for by name are missing.
        yaml: A pipeline that gives the same numbers.
    """

    isomerisations: dict[str, float]
    unit: str
    left_out: list[str]
    assumptions: list[str]
    yaml: str
    text: str

    def __getitem__(self, receptor: str) -> float:
        return self.isomerisations[receptor]

    def __iter__(self) -> Iterator[str]:
        return iter(self.isomerisations)

    def __len__(self) -> int:
        return len(self.isomerisations)

    def __repr__(self) -> str:
        return self.text


def calibrate(light: str | None = None, **settings: Value | None) -> Calibration:
    """What a measured light gives each receptor.

        retinasc.calibrate("1 nW", spot="500 um", wavelength=500, species="mouse")["mouse_rod"]

    Args:
        light: With its unit, such as "100 td", "50 cd/m^2", "2 nW" or, for a flash, "3 scot td s". It may be left out
            if the header of `spectrum` has a unit such as uW/cm^2/nm.
        settings: `species`, and those of the stage `isomerisations`. `receptor` may be a list.
    """
    given = [(name, text_of(value, name)) for name, value in {"light": light, **settings}.items() if value is not None]
    rows, unit, left_out, assumptions, yaml, text, warnings = _native.calibrate(given)
    warn(warnings)
    return Calibration(dict(rows), unit, left_out, assumptions, yaml, text)
