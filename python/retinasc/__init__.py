"""Retinal signal pipelines, with NumPy arrays in and out.

    result = retinasc.run("rod", inputs={"light": light})
    result.time, result["ca"], result.units["ca"]

`run` simulates a pipeline; `bode`, `sweep` and `fit` study one, as the commands of those names do. `calibrate`
turns measured light into R*/s.
"""

from . import _native
from ._bode import BodeResult, bode
from ._calibrate import Calibration, calibrate
from ._errors import Error, InputError, PipelineWarning, RunError
from ._fit import fit
from ._fit_result import Estimate, FitResult, FitTrace
from ._recording import Recording, RecordingFile
from ._run import Result, run
from ._samples import Samples
from ._spikes import Spikes
from ._sweep import sweep
from ._sweep_result import SweepResult

__version__: str = _native.version

__all__ = [
    "BodeResult",
    "Calibration",
    "Error",
    "Estimate",
    "FitResult",
    "FitTrace",
    "InputError",
    "PipelineWarning",
    "Recording",
    "RecordingFile",
    "Result",
    "RunError",
    "Samples",
    "Spikes",
    "SweepResult",
    "bode",
    "calibrate",
    "fit",
    "run",
    "sweep",
]

# Tracebacks and pickles then hold the public names, which outlive the private modules.
for _name in __all__:
    globals()[_name].__module__ = __name__
