"""Molecules, and their energy in salt water."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import (
    Array, FileName, choice, float_array, frozen, number, number_list, refusal, rows,
)
from ._geometry import TOLERANCE_FOR_DATA, Geometry
from ._quadrature import task
from ._results import Result, announced
from ._solution import Solution
from ._work import Communicator, Progress, Resources

Surface: TypeAlias = Literal["excluded", "accessible", "vdw", "gaussian"]


def for_each_atom(values: ArrayLike, name: str, count: int) -> Array:
    if (array := float_array(values, name)).shape not in [(), (count,)]:
        raise refusal(name, values, f"one number, or one for each of the {count} atoms")
    return np.broadcast_to(array, count)


class Molecule(Geometry):
    """The surface of some atoms, with no mesh and no sampled volume.

    positions, radii
        In angstroms: an (n, 3) array, and n radii. An atom of radius 0 has no surface.
    charges
        In elementary charges.
    surface
        The solvent-excluded one, which published energies use; the accessible one; that of van
        der Waals; or where the sum of exp(-2.5 (distance^2 / radius^2 - 1)) is one.
    probe
        The radius of a molecule of the solvent.
    """

    def __init__(self, positions: ArrayLike, radii: ArrayLike, charges: ArrayLike = 0, *,
                 surface: Surface = "excluded", probe: float = _core.water_radius):
        points, _ = rows(positions, "positions", 3)
        self._hold(_core.Molecule(points, for_each_atom(radii, "radii", len(points)),
                                  for_each_atom(charges, "charges", len(points)),
                                  choice(surface, "surface", _core.Surface.__members__),
                                  number(probe, "probe")), f"{len(points)} atoms")

    @classmethod
    def _of(cls, molecule: _core.Molecule, origin: str) -> "Molecule":
        result = cls.__new__(cls)
        result._hold(molecule, origin)
        return result

    def _hold(self, molecule: _core.Molecule, origin: str) -> None:
        super().__init__(molecule.geometry(), origin, TOLERANCE_FOR_DATA)
        self._molecule = molecule
        atoms = frozen(molecule.atoms())
        self.positions: Array = atoms[:, :3]
        self.radii: Array = atoms[:, 3]
        self.charges: Array = atoms[:, 4]


class Solvation(Result):
    """What `solvation` gives, besides all that a `Result` has. The estimate is for the energy.

    value, kj_per_mol
        The polar solvation energy, in kcal/mol and in kJ/mol.
    induced
        The reaction potential at each atom, in kT/e.
    cavities
        Their number. They hold solvent.
    potential
        The whole potential, in kT/e.
    """

    def __init__(self, report: dict[str, Any], value: float, kj_per_mol: float, induced: Array,
                 cavities: int, potential: Solution):
        super().__init__(report, potential._context)
        self.value = value
        self.kj_per_mol = kj_per_mol
        self.induced = induced
        self.cavities = cavities
        self.potential = potential

    def write(self, file: FileName, *, samples: int = 64, box: ArrayLike | None = None) -> None:
        """Writes `potential`, as `Solution.write` does. PyMOL and VMD read a .dx file."""
        self.potential.write(file, samples=samples, box=box)

    def _summary(self) -> dict[str, object]:
        return {"value": self._format(self.value) + " kcal/mol", "kj_per_mol": self.kj_per_mol,
                "cavities": self.cavities}


def solvation(molecule: Molecule, *, dielectric: tuple[float, float] = (2, 78.54),
              salt: float = 0, temperature: float = 298.15, tolerance: float | None = None,
              threads: int | None = None, max_memory: float | None = None,
              communicator: Communicator | None = None, progress: Progress = None) -> Solvation:
    """The polar solvation energy, by the linearised Poisson-Boltzmann equation.

    dielectric
        The permittivities of the molecule and of the solvent.
    salt
        The ionic strength, in moles per litre. Ions reach the surface.
    temperature
        In kelvins.

    The tolerance, by default 1e-3, is relative to the energy. The other keywords are in the
    package's help.
    """
    if not isinstance(molecule, Molecule):
        raise refusal("molecule", molecule, "a Molecule, as from read_molecule()")
    resources = Resources(threads, max_memory, communicator, progress)
    with task(molecule, True, tolerance, None, resources) as work:
        report, value, kj_per_mol, induced, cavities, potential = _core.solvation(
            molecule._molecule, number_list(dielectric, "dielectric", 2, "inside and outside"),
            number(salt, "salt"), number(temperature, "temperature"), work.settings)
    return announced(Solvation(report, value, kj_per_mol, induced, cavities,
                               Solution(potential, work.context, diverging=True)))
