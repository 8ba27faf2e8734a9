import os
import subprocess

import numpy as np
import pytest

import ibim


@pytest.fixture(scope="module")
def ball():
    return ibim.LevelSet("x^2 + y^2 + z^2 - 1", box=[(-2, 2)] * 3)


@pytest.fixture(scope="module")
def circle():
    return ibim.LevelSet("x^2 + y^2 - 1", box=[(-2, 2)] * 2)


@pytest.fixture(scope="module")
def ellipse_samples():
    """Of the ellipse with semi-axes 1 and 0.5 about (0.2, 0), from -2 to 2 and from -1 to 1."""
    x, y = np.meshgrid(np.linspace(-2, 2, 81), np.linspace(-1, 1, 61), indexing="ij")
    return (x - 0.2) ** 2 + 4 * y**2 - 1


@pytest.fixture(scope="module")
def command():
    """Runs the command of the same build."""
    def run(*arguments):
        return subprocess.run([os.environ["IBIM_COMMAND"], *map(str, arguments)], check=True,
                              capture_output=True, text=True).stdout
    return run
