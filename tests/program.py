"""Runs the program under test, which the environment variable RETINASC names."""

import csv
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("RETINASC", str(ROOT / "build/retinasc"))


def retinasc(*arguments, exit_code=0, **options):
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == exit_code, done.stderr
    return done


def columns(text):
    header, *rows = csv.reader(text.splitlines())
    return {name: [float(row[i]) for row in rows] for i, name in enumerate(header)}
