"""Builds projects outside the checkout, as a user of the package does."""

import os
import subprocess
from pathlib import Path

from program import PROGRAM, ROOT

BUILD = Path(PROGRAM).resolve().parent
EXAMPLE = ROOT / "examples/systemc_project"


def run(*command, exit_code=0, cwd=None, timeout=300, **variables):
    """Runs a command with further environment `variables`, and gives all that it printed."""
    done = subprocess.run(
        [*map(str, command)],
        cwd=cwd,
        env=os.environ | {name: str(value) for name, value in variables.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=timeout,
    )
    assert done.returncode == exit_code, done.stdout
    return done.stdout


def configure(project, *options, **settings):
    """Configures `project` in its folder build/."""
    return run("cmake", "-S", project, "-B", project / "build", *options, **settings)


def build(project, prefix, *options):
    """Builds `project` against the retinasc in `prefix`, and gives the build folder."""
    configure(project, f"-DCMAKE_PREFIX_PATH={prefix}", *options)
    run("cmake", "--build", project / "build")
    return project / "build"


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}
