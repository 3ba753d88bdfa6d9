"""The manual, the help, the messages and Python's docstrings agree with the table of formats, and its promises hold."""

import re
from pathlib import Path

import pytest
import retinasc as package
from program import ROOT, retinasc
from writing_commands import COMMANDS

TABLE = retinasc("list", "--formats", "--markdown").stdout
ROWS = [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in TABLE.splitlines()[2:]]
WRITERS = sorted({command for row in ROWS for command in row[3].split(", ") if command})


def extensions_in(text):
    return sorted(set(re.findall(r"(?<![\w.)])\.[a-z]\w+(?:\.csv)?", text)))


def written_by(command):
    return extensions_in(" ".join(row[4] for row in ROWS if command in row[3].split(", ")))


def page(name):
    return (ROOT / "docs" / name).read_text()


def test_the_manual_has_the_table():
    assert TABLE in page("formats.md"), "copy it from retinasc list --formats --markdown"


def test_every_command_with_output_files_is_in_the_table():
    assert sorted(COMMANDS.keys() - {"hw"}) == WRITERS


def test_every_reader_exists():
    stages = re.findall(r"^  (\w+) ", retinasc("list").stdout, re.MULTILINE)
    assert {name for row in ROWS for name in row[2].split(", ")} <= {"", "pipelines", "maps", *stages, *COMMANDS}


def test_the_pages_of_commands_name_their_formats():
    assert extensions_in(" ".join(re.findall(r"^\| (`\..*?) \|", page("outputs.md"), re.MULTILINE))) == written_by(
        "run"
    )
    assert extensions_in(re.search(r"^\| `-o OUT`.*", page("bode.md"), re.MULTILINE)[0]) == written_by("bode")


@pytest.mark.parametrize("command", WRITERS)
def test_the_help_names_the_formats(command):
    assert extensions_in(retinasc(command, "--help").stdout) == written_by(command)


@pytest.mark.parametrize("function", [package.bode, package.fit, package.sweep])
def test_python_names_the_formats(function):
    assert extensions_in(re.search(r"outputs: .*", function.__doc__)[0]) == written_by(function.__name__)


@pytest.mark.usefixtures("_in_a_folder_with_inputs")
@pytest.mark.parametrize("command", WRITERS)
def test_all_that_a_refusal_offers_can_be_written(command):
    arguments = COMMANDS[command][0].split()
    offered = extensions_in(retinasc(*arguments, "-o", "a.unknown", exit_code=2).stderr)
    assert offered == written_by(command)
    paths = [Path(f"out/a{extension.upper()}") for extension in offered]
    retinasc(*arguments, *(f"--output={path}" for path in paths))
    assert all(path.stat().st_size > 0 for path in paths)
