"""Every command that writes, with small inputs and all its formats."""

import numpy as np

FILES = {
    "cell.yaml": "{inputs: {light: r.light}, outputs: {active: r.active}, modules: {r: rhodopsin}}",
    "light.csv": "t,light\n0,0\n0.05,1000\n",
    "data.csv": "t,active\n0,0\n0.1,40\n0.15,60\n0.2,70\n",
    "spectra.csv": "f,I0,S\n" + "".join(f"{f},{1 / (1 + f * f) ** 2},1\n" for f in np.geomspace(0.01, 20, 30)),
    "one.yaml": """
        simulation: {duration: 0.2 s}
        modules: {light: {type: file, path: light.csv}, cell: cell.yaml}
        connections: [light.out -> cell.light]
        record: [cell.active]""",
    "rods.yaml": """
        modules: {light: {type: file, path: light.csv}, first: rod, second: rod}
        connections: [light.out -> first.light, light.out -> second.light]""",
    "mosaic.yaml": """
        simulation: {duration: 0.2 s, sample: 20 ms}
        modules: {bar: {type: bar, size: 8}, drive: {type: constant, value: 80 /s}, cell: integrate_and_fire}
        connections: [drive.out -> cell.drive]
        record: [bar.out, cell.spikes]""",
    "video.yaml": "{simulation: {duration: 0.1 s}, modules: {clip: {type: video, path: 'shot%d.pgm', rate: 20}}}",
    "shot1.pgm": "P2 1 1 255 0\n",
    "shot2.pgm": "P2 1 1 255 255\n",
}
# The arguments, and every format.
COMMANDS = {
    "run": ("run mosaic.yaml", "csv h5 spikes.csv npy raw vcd svg mp4 html"),
    "graph": ("graph one.yaml", "svg dot txt html"),
    "bode": ("bode one.yaml --from light.out --to cell.active", "csv svg html"),
    "design": ("design --spectra spectra.csv", "yaml html"),
    "fit": ("fit one.yaml --data data.csv --match cell.active=active", "yaml html"),
    "sweep": ("sweep one.yaml --vary light.scale=1,2", "csv h5 svg html"),
    "export": ("export rods.yaml", "xml sbml"),
    "hw": ("hw one.yaml --synthesis none", ""),
}
HW_FILES = ["fixed.yaml", "rtl.yaml", "retinasc_top.v", "retinasc_tb.v", "report.json", "report.html"]


def outputs_of(command):
    return HW_FILES if command == "hw" else [f"report.{extension}" for extension in COMMANDS[command][1].split()]


def writing_all(command, folder="out"):
    targets = [folder] if command == "hw" else [f"{folder}/{name}" for name in outputs_of(command)]
    return [*COMMANDS[command][0].split(), *(f"--output={target}" for target in targets)]
