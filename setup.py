"""Builds the package's compiled module with CMake. pyproject.toml has the rest."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        prefix = Path(self.get_ext_fullpath(extension.name)).resolve().parent.parent
        tree = str(Path(self.build_temp).resolve())
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        steps = [
            ["-S", str(ROOT), "-B", tree, "-DIBIM_BUILD_PYTHON=ON", "-DIBIM_BUILD_TESTS=OFF",
             f"-DPython_EXECUTABLE={sys.executable}",
             *shlex.split(os.environ.get("IBIM_CMAKE_ARGS", ""))],
            ["--build", tree, "--parallel", jobs, "--target", "ibim_python"],
            ["--install", tree, "--prefix", str(prefix), "--component", "python", "--strip"],
        ]
        try:
            for arguments in steps:
                subprocess.run(["cmake", *arguments], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise SystemExit(
                f"CMake could not build ibim: {error}\nIt needs the Debian packages that "
                "cmake/packages.sh lists. In a checkout, `./run python -c pass` installs them."
            ) from error


setup(
    version=re.findall(r"project\(ibim VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("ibim._core", [])],
    cmdclass={"build_ext": BuildWithCMake},
)
