"""Projects outside the checkout find the installed package, and build against it."""

import shutil

import pytest
from guides import code_blocks
from outside import EXAMPLE, build, configure, files_in, run

FIND = "find_package(retinasc 0.1 REQUIRED)"
PRIVATE_PACKAGES = ["Boost", "CLI11", "fmt", "OpenMP", "yaml-cpp"]
OWN_SYSTEMC = """
find_library(kernel systemc REQUIRED)
add_library(SystemC::systemc {} IMPORTED)
set_target_properties(SystemC::systemc PROPERTIES IMPORTED_LOCATION ${{kernel}})
"""


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "project", ignore=shutil.ignore_patterns("build"))


@pytest.fixture
def no_pkg_config_files(tmp_path, monkeypatch):
    """The only folder that pkg-config searches, which is empty."""
    monkeypatch.setenv("PKG_CONFIG_LIBDIR", str(tmp_path))
    monkeypatch.delenv("PKG_CONFIG_PATH", raising=False)
    return tmp_path


def find_with(project, text):
    script = project / "CMakeLists.txt"
    script.write_text(script.read_text().replace(FIND, text))


def refusal(project, prefix):
    return " ".join(configure(project, f"-DCMAKE_PREFIX_PATH={prefix}", exit_code=1).split())


def test_the_guide_shows_the_example():
    assert code_blocks("installing.md", "cmake", "Your project") == [(EXAMPLE / "CMakeLists.txt").read_text()]
    assert code_blocks("installing.md", "cpp", "Your project") == [(EXAMPLE / "main.cpp").read_text()]


def test_the_example_builds_as_the_guide_says_with_no_private_dependency(project, prefix, tmp_path):
    (tmp_path / ".local").symlink_to(prefix)
    find_with(project, "".join(f"set(CMAKE_DISABLE_FIND_PACKAGE_{name} ON)\n" for name in PRIVATE_PACKAGES) + FIND)
    (commands,) = code_blocks("installing.md", "sh", "Your project")
    log = run("bash", "-ec", commands, cwd=project, HOME=tmp_path, VERBOSE=1)
    assert "R* at 200 ms: 34.9403," in log
    assert [word for word in ("libfmt", "-lfmt", "yaml-cpp", "minpack", "openmp", "gomp") if word in log] == []


def test_a_project_that_finds_systemc_too_and_uses_the_program(project, prefix):
    find_with(
        project,
        f"""
        find_package(PkgConfig REQUIRED)
        pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET systemc)
        link_libraries(PkgConfig::SystemC)
        {FIND}
        {FIND}
        add_custom_target(stages ALL COMMAND retinasc::program list > stages.txt)
        """,
    )
    folder = build(project, prefix)
    run(folder / "dim_room")
    assert "rhodopsin" in (folder / "stages.txt").read_text()


def test_a_project_with_its_own_systemc_target_needs_no_pkg_config(project, prefix, no_pkg_config_files):
    find_with(project, OWN_SYSTEMC.format("SHARED") + FIND)
    run(build(project, prefix) / "dim_room")


def test_a_static_systemc_is_refused(project, prefix):
    find_with(project, OWN_SYSTEMC.format("STATIC") + FIND)
    assert "needs SystemC as a shared library" in refusal(project, prefix)


def test_a_missing_systemc_names_its_package(project, prefix, no_pkg_config_files):
    assert "install the packages libsystemc-dev" in refusal(project, prefix)


def test_another_version_of_systemc_is_refused(project, prefix, no_pkg_config_files):
    (no_pkg_config_files / "systemc.pc").write_text("Name: SystemC\nDescription:\nVersion: 99.0\nLibs: -lsystemc\n")
    assert "did not find systemc=" in refusal(project, prefix)


def test_an_older_request_is_met_and_a_newer_one_is_not(project, prefix):
    find_with(project, "find_package(retinasc 0.0.1 REQUIRED)\nfind_package(retinasc 99 REQUIRED)")
    message = refusal(project, prefix)
    assert 'compatible with requested version "99"' in message
    assert '"0.0.1"' not in message


def test_each_header_compiles_alone_with_no_private_dependency(project, prefix):
    headers = sorted(files_in(prefix / "include"))
    for number, header in enumerate(headers):
        (project / f"header_{number}.cpp").write_text(f"#include <{header}>\n")
    # These come before the system's folders, and so stand for packages that are not installed.
    for header in ("boost/config.hpp", "CLI/CLI.hpp", "fmt/core.h", "fmt/format.h", "yaml-cpp/yaml.h"):
        (project / "absent" / header).parent.mkdir(parents=True, exist_ok=True)
        (project / "absent" / header).write_text("#error a private dependency\n")
    find_with(
        project,
        f"""{FIND}
        file(GLOB sources header_*.cpp)
        add_library(headers OBJECT ${{sources}})
        target_include_directories(headers PRIVATE absent)
        target_link_libraries(headers PRIVATE retinasc::retinasc)
        """,
    )
    configure(project, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", project / "build", "--target", "headers", timeout=900)
    assert len(list(project.glob("build/**/header_*.o"))) == len(headers) > 0
