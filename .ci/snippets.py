"""Compiles and runs the manual's snippets against an installed ibim: snippets.py PREFIX FOLDER.

Those in Python use the package that this interpreter finds.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# A page that starts MPI ends it too, and nothing can be solved after that.
PAGES = sorted([ROOT / "README.md", *(ROOT / "doc").glob("*.md")],
               key=lambda page: ("MPI_InitFinalize" in page.read_text(), page))


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def is_from_an_example(block: str) -> bool:
    """Those are compiled and run with the examples."""
    return any("".join(block.split()) in "".join(file.read_text().split())
               for file in (ROOT / "examples").iterdir() if file.is_file())


def program() -> str:
    """Each page's snippets follow each other in one scope of main()."""
    includes = {"#include <iostream>"}
    scopes = []
    for page in PAGES:
        lines = [line for block in blocks(page, "cpp") if not is_from_an_example(block)
                 for line in block.splitlines()]
        includes |= {line for line in lines if line.startswith("#include")}
        scopes += ["{", *(line for line in lines if not line.startswith("#include")), "}"]
    return "\n".join([*sorted(includes), "int main() {", *scopes, "}"])


def main(prefix: Path, folder: Path) -> None:
    def run(*command: str) -> None:
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    folder.mkdir(parents=True, exist_ok=True)
    (project,) = [block for page in PAGES for block in blocks(page, "cmake")]
    (folder / "CMakeLists.txt").write_text(project)
    (folder / "my_program.cc").write_text(program())
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "build")
    run("build/my_program")

    os.environ["PATH"] = f"{prefix / 'bin'}:{os.environ['PATH']}"
    for page in PAGES:
        for line in "".join(blocks(page, "sh")).splitlines():
            if line != "./run test":  # That has just been run.
                run(*shlex.split(line.replace("./run ", "ibim ")))
        if lines := "".join(blocks(page, "python")):
            run(sys.executable, "-W", "error::UserWarning", "-c", lines)
    print("The manual's snippets work.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
