"""What each release has promised. This file only ever grows: if a change breaks it, mend that."""

import inspect

import pytest

import ibim

RESOURCES = "tolerance threads max_memory communicator"
WORK = RESOURCES + " progress spacing"
PLACING = "spacing origin border"

# The parameters that may be given by position, in order; and the keywords.
SIGNATURES_0_2 = {
    "LevelSet": ("level_set box", "border"),
    "LevelSetIntersection": ("first second box", ""),
    "ParametricCurve": ("coordinates range", "box"),
    "ClosestPointMap": ("closest_point box", "dim"),
    "SampledLevelSet": ("values box", PLACING + " iso inside_values"),
    "Segmentation": ("values box", PLACING + " label mask_above"),
    "PointCloud": ("points", ""),
    "TriangleMesh": ("vertices triangles", ""),
    "Molecule": ("positions radii charges", "surface probe"),
    "read_geometry": ("file", "iso inside_values label mask_above border layer array columns box "
                              "surface probe max_memory"),
    "read_molecule": ("file", "surface probe max_memory"),
    "Quadrature": ("geometry", RESOURCES + " spacing for_layers"),
    "LayerPotentials": ("geometry", "tolerance spacing threads max_memory"),
    "integrate": ("geometry integrand", WORK),
    "solve": ("geometry", WORK + " dirichlet neumann robin exterior dielectric charge incident "
                                 "screening at gradient"),
    "capacitance": ("geometry", WORK + " length_unit"),
    "polarizability": ("geometry", WORK + " permittivity"),
    "solvation": ("molecule", RESOURCES + " progress dielectric salt temperature"),
}

REPORT = ("error_estimate within_tolerance converged measure volume components nodes spacing "
          "iterations warnings write ")


@pytest.mark.parametrize("name", SIGNATURES_0_2)
def test_release_0_2_has_its_parameters(name):
    positional, keywords = (words.split() for words in SIGNATURES_0_2[name])
    signature = inspect.signature(getattr(ibim, name))
    bound = signature.bind(*positional, **{keyword: keyword for keyword in keywords})
    assert all(key == value for key, value in bound.arguments.items())


def test_release_0_2_has_its_members(circle):
    ion = ibim.Molecule([(0, 0, 0)], 2, 1)
    conductor = ibim.capacitance(ion)
    for value, kind, members in [
        (circle, ibim.Geometry, "dim spacedim box where united closest_point"),
        (ion, ibim.Geometry, "positions radii charges"),
        (ibim.Quadrature(circle), ibim.Quadrature, "points weights normals curvatures components"),
        (ibim.LayerPotentials(circle), ibim.LayerPotentials,
         "quadrature single_layer double_layer adjoint_double_layer single_layer_with_diagonal "
         "combination potential gradient"),
        (ibim.integrate(circle), ibim.Integral, REPORT + "value values quadrature"),
        (ibim.solve(circle, dirichlet=1), ibim.Solution,
         REPORT + "gradient values gradients induced quadrature boundary_values "
         "normal_derivatives surface_charges"),
        (conductor, ibim.Capacitance,
         REPORT + "value matrix farads matrix_farads bodies potential"),
        (conductor.bodies[0], ibim.Body, "centroid measure volume"),
        (ibim.polarizability(circle), ibim.Polarizability, REPORT + "matrix added_mass potential"),
        (ibim.solvation(ion), ibim.Solvation,
         REPORT + "value kj_per_mol induced cavities potential"),
    ]:
        assert isinstance(value, kind) and set(members.split()) <= set(dir(value))
    assert isinstance(conductor, ibim.Result) and ibim.__version__ >= "0.2"
    assert issubclass(ibim.ToleranceWarning, Warning) and issubclass(ibim.InputWarning, Warning)
