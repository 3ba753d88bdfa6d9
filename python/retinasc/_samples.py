"""Arrays that drive a pipeline."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias, cast

from numpy.typing import ArrayLike

from ._values import Quantity


@dataclass(frozen=True, eq=False)
class Samples:
    """A trace, or a movie of time, y, x and perhaps channel, with what a bare array cannot say.

    Attributes:
        values: Real numbers, with time as the first axis.
        time: When each entry begins, in s.
        rate: Or else entries per second. With neither, there is one for each `simulation.sample`.
        unit: Such as "nM". The default is that of the port to which it is wired.
        interpolation: "linear" joins a trace's values by lines.
    """

    values: ArrayLike
    _: KW_ONLY
    time: ArrayLike | None = None
    rate: Quantity | None = None
    unit: str | None = None
    interpolation: Literal["hold", "linear"] = "hold"


Input: TypeAlias = Samples | tuple[ArrayLike, ArrayLike] | ArrayLike


def samples_of(given: Input) -> Samples:
    if isinstance(given, Samples):
        return given
    if isinstance(given, tuple) and len(given) == 2 and hasattr(given[0], "__len__"):
        return Samples(given[1], time=given[0])
    return Samples(cast(ArrayLike, given))
