import numpy as np
import pytest
from pytest import approx
from scipy.sparse.linalg import gmres

import ibim

INSIDE = np.array([(0.3, 0.4), (0.999, 0), (-0.2, 0.1)])


def harmonic(p):
    return np.exp(p[..., 0]) * np.cos(p[..., 1])


def harmonic_gradient(p):
    return np.exp(p[:, :1]) * np.stack([np.cos(p[:, 1]), -np.sin(p[:, 1])], axis=1)


def harmonic_flux(p, normals):
    return (harmonic_gradient(p) * normals).sum(axis=1)


def test_integrands_of_every_kind_share_a_rule(ball):
    found = ibim.integrate(ball, [2, "x^2", lambda p: p[:, 2] ** 2, lambda p, n: n[:, :1] ** 4])
    assert found.values == approx(4 * np.pi * np.array([2, 1 / 3, 1 / 3, 1 / 5]), rel=1e-6)
    assert float(found) == found.value == found.values[0]


def test_a_quadrature_is_arrays(ball):
    rule = ibim.Quadrature(ball, tolerance=1e-9)
    assert rule.points.shape == rule.normals.shape == (len(rule), 3)
    assert rule.weights @ rule.points[:, 0] ** 2 == approx(4 * np.pi / 3, rel=1e-8)
    assert np.abs(rule.normals - rule.points).max() < 1e-9
    assert rule.curvatures == approx(2) and not rule.components.any()
    on_rule = ibim.integrate(rule, rule.points[:, 0] ** 2)
    assert on_rule.value == approx(4 * np.pi / 3, rel=1e-8) and on_rule.error_estimate is None


@pytest.mark.parametrize("condition, constant", [
    ({"dirichlet": harmonic}, 0),
    ({"dirichlet": "exp(x)*cos(y)"}, 0),
    ({"neumann": harmonic_flux}, 1),
    ({"robin": (1, "2 + x", lambda p, n: harmonic(p) + (2 + p[:, 0]) * harmonic_flux(p, n))}, 0),
])
def test_each_condition_gives_the_harmonic_function(circle, condition, constant):
    u = ibim.solve(circle, **condition, gradient=True, tolerance=1e-9)
    assert u(INSIDE) == approx(harmonic(INSIDE) - constant, abs=3e-9)
    assert u.gradient(INSIDE) == approx(harmonic_gradient(INSIDE), abs=3e-9)
    nodes = u.quadrature
    assert u.boundary_values == approx(harmonic(nodes.points) - constant, abs=3e-9)
    assert u.normal_derivatives == approx(harmonic_flux(nodes.points, nodes.normals), abs=1e-7)


def test_values_take_the_shape_of_their_points(circle):
    grid = np.stack(np.meshgrid(np.linspace(-0.5, 0.5, 4), [0, 0.1, 0.2]), axis=-1)
    u = ibim.solve(circle, dirichlet=harmonic, at=grid)
    assert u.values == approx(harmonic(grid), abs=3e-6) and u.gradients.shape == grid.shape
    assert isinstance(u([0, 0]), float) and u.gradient([0, 0]).shape == (2,)
    assert u([]).shape == (0,) and np.isnan(u([3, 0]))


def test_a_solution_is_data_for_another(circle):
    outer = ibim.solve(circle, dirichlet=harmonic)
    inner = ibim.solve(ibim.ParametricCurve(["cos(t)/2", "sin(t)/3"], (0, 2 * np.pi)),
                       dirichlet=outer)
    assert inner([0.1, 0.2]) == approx(harmonic(np.array([0.1, 0.2])), abs=1e-5)


def test_a_screened_potential_decays_outside(ball):
    u = ibim.solve(ball, dirichlet=1, exterior=True, screening=2, tolerance=1e-4)
    assert u([0, 0, 2]) == approx(np.exp(-2) / 2, abs=1e-4)
    assert u.surface_charges[0] == approx(3, abs=1e-2)


@pytest.mark.parametrize("incident", ["-x", (lambda p: -p[:, 0], lambda p: 0 * p - (1, 0))])
def test_the_field_in_a_dielectric_disk_is_uniform(circle, incident):
    u = ibim.solve(circle, dielectric=(3, 1), incident=incident)
    assert u(INSIDE) == approx(-INSIDE[:, 0] / 2, abs=1e-6)
    assert u.induced([2, 0]) == approx(1 / 4, abs=1e-6)


def test_a_charge_in_a_ball_has_borns_reaction_potential(ball):
    u = ibim.solve(ball, dielectric=(2, 80), screening=(0, 1), charge=(0, 0, 0, 3), at=(0, 0, 0),
                   tolerance=1e-4)
    assert u.induced.values == approx(3 * (1 / 160 - 1 / 2), rel=1e-4)


def test_data_may_be_values_on_a_given_grid(circle):
    rule = ibim.Quadrature(circle, for_layers=True, spacing=0.02)
    u = ibim.solve(rule, dirichlet=harmonic(rule.points))
    assert u(INSIDE) == approx(harmonic(INSIDE), abs=1e-5)
    assert u.converged and u.error_estimate is None and not u.within_tolerance
    assert ibim.solve(circle, dirichlet=harmonic, spacing=0.02).nodes == len(rule)


def test_a_ball_has_its_radius_as_capacitance(ball):
    found = ibim.capacitance(ball, length_unit="cm", tolerance=1e-4)
    assert (found.value, found.farads * 1e12) == approx((1, 1.11265), rel=1e-4)
    assert found.bodies[0].volume == approx(4 * np.pi / 3, rel=1e-4)
    assert found.potential([3])([0, 2, 0]) == approx(1.5, rel=1e-3)


def test_two_wires_have_the_capacitance_of_their_images():
    found = ibim.capacitance(ibim.LevelSet("(abs(x) - 2)^2 + y^2 - 1", [(-4, 4), (-2, 2)]))
    assert found.matrix == approx(np.array([[1, -1], [-1, 1]]) / (2 * np.arccosh(2)), rel=1e-6)
    assert found.value is None and found.matrix_farads is None
    assert [body.centroid[0] for body in found.bodies] == approx([-2, 2])


def test_an_ellipse_has_the_added_mass_of_its_shadow():
    ellipse = ibim.LevelSet("x^2 + 4*y^2 - 1", [(-2, 2)] * 2)
    found = ibim.polarizability(ellipse, permittivity=0)
    assert found.added_mass == approx(np.diag([np.pi / 4, np.pi]), abs=1e-5)
    metal = ibim.polarizability(ellipse)
    assert metal.matrix == approx(1.5 * np.pi * np.diag([1, 0.5]), abs=1e-5)
    assert metal.added_mass is None and metal.potential([0, 2])([1, 0]) == approx(0, abs=1e-5)


def test_an_ion_has_borns_energy():
    found = ibim.solvation(ibim.Molecule([(1, 2, 3)], 3, 1), dielectric=(1, 80), salt=0.15)
    screening = np.sqrt(2529.12138 * 0.15 / (80 * 298.15))
    born = 332.063713 / 6 * (1 / (80 * (1 + 3 * screening)) - 1)
    assert (found.value, found.kj_per_mol) == approx((born, 4.184 * born), rel=1e-3)
    assert found.induced == approx([2 * born / 0.592485], rel=1e-3) and found.cavities == 0


def test_the_layer_operators_have_the_eigenvalues_of_the_sphere(ball):
    layers = ibim.LayerPotentials(ball, tolerance=1e-5)
    x = layers.quadrature.points[:, 0]
    for operator, eigenvalue in [
            (layers.single_layer, 1 / 3), (layers.single_layer_with_diagonal, 1 / 3),
            (layers.double_layer, -1 / 6), (layers.adjoint_double_layer, -1 / 6),
            (layers.combination(3, 12), -1)]:
        assert np.abs(operator @ x - eigenvalue * x).max() < 3e-4
    both = np.stack([x, 2j * x], axis=1)
    assert np.abs(layers.single_layer @ both - both / 3).max() < 1e-4


def test_scipy_solves_with_the_layer_operators(circle):
    layers = ibim.LayerPotentials(circle, tolerance=1e-8)
    identity = layers.double_layer ** 0
    density, status = gmres(layers.double_layer - 0.5 * identity,
                            harmonic(layers.quadrature.points), atol=1e-9, restart=50)
    assert status == 0
    assert layers.potential(INSIDE, double_layer=density) == approx(harmonic(INSIDE), abs=1e-4)
    assert layers.gradient(INSIDE, double_layer=density) == approx(harmonic_gradient(INSIDE),
                                                                   abs=1e-4)
