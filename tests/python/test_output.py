import doctest
import io
import json
import sys

import pytest

import ibim

CIRCLE = ["--level-set", "x^2 + y^2 - 1", "--box", "-2,2,-2,2"]
WIRES = "(abs(x) - 1)^2 + y^2 - 0.25"


@pytest.mark.parametrize("arguments, call, endings", [
    (["integrate", *CIRCLE, "--integrand", "x^2", "--integrand", "y"],
     lambda shape: ibim.integrate(shape, ["x^2", "y"]), "csv vtu png"),
    (["solve", *CIRCLE, "--dirichlet", "x*y"],
     lambda shape: ibim.solve(shape, dirichlet="x*y"), "csv vtu png vti"),
    (["solve", *CIRCLE, "--dielectric", "2,1", "--incident", "x", "--at", "0,2", "--gradient"],
     lambda shape: ibim.solve(shape, dielectric=(2, 1), incident="x", at=(0, 2), gradient=True),
     "csv"),
    (["polarizability", *CIRCLE], ibim.polarizability, "vtu png"),
    (["capacitance", "--level-set", WIRES, "--box", "-2,2,-2,2"],
     lambda shape: ibim.capacitance(ibim.LevelSet(WIRES, shape.box)), "csv vti"),
])
def test_results_and_files_are_those_of_the_command(circle, command, tmp_path, arguments, call,
                                                    endings):
    outputs = [f"--output={tmp_path}/command.{ending}" for ending in endings.split()]
    keys = json.loads(command(*arguments, *outputs, "--json"))
    result = call(circle)
    for key in ["measure", "volume", "components", "nodes", "spacing", "iterations", "warnings"]:
        assert getattr(result, key) == keys[key]
    for ending in endings.split():
        file = tmp_path / f"python.{ending}"
        result.write(file)
        assert file.read_bytes() == (tmp_path / f"command.{ending}").read_bytes()


def test_a_molecules_map_is_that_of_the_command(command, tmp_path):
    ion = tmp_path / "ion.pqr"
    ion.write_text("ATOM 1 NA ION 1 0 0 0 1 3\n")
    command("solvation", "--input", ion, "--samples", 6, "--output", tmp_path / "command.dx")
    ibim.solvation(ibim.read_molecule(ion)).write(tmp_path / "python.dx", samples=6)
    assert (tmp_path / "python.dx").read_bytes() == (tmp_path / "command.dx").read_bytes()


def test_a_repr_has_the_digits_that_are_right(circle):
    lines = repr(ibim.integrate(circle, tolerance=1e-4)).splitlines()
    assert [line.strip() for line in lines[:2]] == ["Integral", "value: 6.2832"]
    assert repr(circle) == "<LevelSet: a curve in 2D, from x^2 + y^2 - 1>"


def test_a_notebook_gets_the_numbers_as_text_and_the_picture(circle):
    result = ibim.polarizability(circle)
    result.warnings.append("<b>")
    assert result._repr_png_().startswith(b"\x89PNG")
    page = result._repr_html_()
    assert "6.28318" in page and "&lt;b&gt;" in page and "data:image/png;base64,iVBOR" in page


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream, progress, shows", [
    (Terminal, None, True), (Terminal, False, False),
    (io.StringIO, None, False), (io.StringIO, True, True),
])
def test_progress_is_shown_on_a_terminal_and_wiped(circle, monkeypatch, stream, progress, shows):
    monkeypatch.setattr(sys, "stderr", stream())
    ibim.solve(circle, dirichlet="x", progress=progress)
    shown = sys.stderr.getvalue()
    assert ("Grid 2" in shown and shown.endswith("\r\033[K")) if shows else shown == ""


def test_the_help_is_complete_and_its_example_works():
    assert doctest.testmod(ibim) == (0, 5)
    for name in set(ibim.__all__) - {"__version__"}:
        entry = getattr(ibim, name)
        members = [member for key, member in vars(entry).items() if not key.startswith("_")]
        assert all(each.__doc__ for each in [entry, *members]), name
