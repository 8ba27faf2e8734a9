import numpy as np
import pytest
from pytest import approx

import ibim

BOX = [(-2, 2), (-1, 1)]
CORNERS = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
FACES = [(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)]


def area_and_centre(geometry):
    flux, moment = ibim.integrate(geometry, ["x*nx", "x^2/2*nx"]).values
    return flux, moment / flux


def torus(p):
    return (np.sqrt(p[:, 0] ** 2 + p[:, 1] ** 2) - 0.75) ** 2 + p[:, 2] ** 2 - 0.0625


@pytest.mark.parametrize("level_set", ["(sqrt(x^2+y^2)-0.75)^2+z^2-0.0625", torus])
def test_a_torus_has_the_area_and_the_volume_of_pappus(level_set):
    found = ibim.integrate(ibim.LevelSet(level_set, box=[(-2, 2), (-2, 2), (-1, 1)]),
                           tolerance=1e-10)
    assert found.value == approx(0.75 * np.pi**2, rel=1e-10)
    assert found.volume == approx(3 / 32 * np.pi**2, rel=1e-9)
    assert found.within_tolerance and found.error_estimate <= 1e-10


def test_a_level_set_is_called_on_batches():
    sizes = []
    ibim.integrate(ibim.LevelSet(lambda p: sizes.append(len(p)) or torus(p), [(-2, 2)] * 3))
    assert min(sizes) > 10 and np.mean(sizes) > 1000


def test_a_level_set_in_single_precision_serves_for_few_digits():
    shape = ibim.LevelSet(lambda p: np.linalg.norm(p.astype(np.float32), axis=1) - 1, [(-2, 2)] * 3)
    assert ibim.integrate(shape).value == approx(4 * np.pi, rel=1e-3)
    with pytest.raises(ValueError, match="float64"):
        ibim.integrate(shape.where("z"), tolerance=1e-6)


def test_curves_have_their_lengths():
    helix = ibim.ParametricCurve(["cos(t)", "sin(t)", "0.75*t"], range=(0, 4))
    assert ibim.integrate(helix).value == approx(5, rel=1e-6)
    ring = ibim.LevelSetIntersection("x^2+y^2+z^2-1", "z-0.6", box=[(-2, 2)] * 3)
    assert ibim.integrate(ring).value == approx(1.6 * np.pi, rel=1e-6)
    assert (helix.dim, helix.spacedim) == (1, 3)


def test_a_closest_point_map_gives_an_area():
    def onto_sphere(p):
        with np.errstate(invalid="ignore"):
            return p / np.linalg.norm(p, axis=1, keepdims=True)

    found = ibim.integrate(ibim.ClosestPointMap(onto_sphere, [(-2, 2)] * 3), tolerance=1e-4)
    assert found.value == approx(4 * np.pi, rel=1e-4)


def test_a_shape_is_cut_and_closed(ball):
    assert ibim.integrate(ball.where("z > 0.4")).value == approx(1.2 * np.pi, rel=1e-6)
    cylinder = ibim.LevelSet("x^2 + y^2 - 1", [(-2, 2), (-2, 2), (0, 3)], border="close")
    assert ibim.integrate(cylinder).volume == approx(3 * np.pi, rel=1e-6)


def test_closest_points_keep_the_shape_of_their_array(ball):
    points = np.random.default_rng(1).uniform(0.3, 1, (4, 5, 3))
    closest, normals = ball.closest_point(points)
    assert closest == approx(points / np.linalg.norm(points, axis=-1, keepdims=True))
    assert normals == approx(closest)


@pytest.mark.parametrize("stored", [
    lambda a: a,
    np.asfortranarray,
    lambda a: a.astype(np.float32),
    lambda a: a.astype(">f8"),
    lambda a: a.astype(np.longdouble),
    lambda a: np.rint(1500 * a).astype(np.int16),
    lambda a: np.repeat(a, 3, axis=1)[:, ::3],
    lambda a: a[::-1].copy()[::-1],
    lambda a: np.ma.masked_array(np.where(a > 2, -7, a), a > 2),
    np.ndarray.tolist,
])
def test_samples_mean_the_same_however_they_are_stored(ellipse_samples, stored):
    shape = ibim.SampledLevelSet(stored(ellipse_samples), box=BOX)
    assert area_and_centre(shape) == approx((np.pi / 2, 0.2), rel=1e-3)


def test_samples_are_placed_by_steps(ellipse_samples):
    along_axes = ibim.SampledLevelSet(ellipse_samples, spacing=(0.05, 1 / 30), origin=(1, -1))
    assert area_and_centre(along_axes) == approx((np.pi / 2, 3.2), rel=1e-3)
    turned = ibim.SampledLevelSet(ellipse_samples, spacing=[(0, 0.05), (-1 / 30, 0)], iso=0.44)
    assert area_and_centre(turned) == approx((0.72 * np.pi, -1), rel=1e-3)


@pytest.mark.filterwarnings("ignore::ibim.InputWarning")
def test_a_mask_keeps_the_area_of_its_pixels(ellipse_samples):
    inside = ellipse_samples < 0
    for shape in [ibim.Segmentation(inside), ibim.SampledLevelSet(inside),
                  ibim.Segmentation(np.where(inside, 3, 5).astype(np.uint8), label=3),
                  ibim.Segmentation(1 - ellipse_samples, mask_above=1)]:
        assert ibim.integrate(shape).volume == approx(inside.sum(), rel=1e-2)


@pytest.mark.filterwarnings("ignore::ibim.InputWarning")
def test_a_cloud_on_a_sphere_has_its_area():
    points = np.random.default_rng(2).normal(size=(3, 3000))
    cloud = ibim.PointCloud((points / np.linalg.norm(points, axis=0)).T)
    assert ibim.integrate(cloud).value == approx(4 * np.pi, rel=1e-3)


def test_a_mesh_has_its_exact_volume():
    for numbers in [FACES, np.array(FACES, np.uint8), np.array(FACES, float)]:
        assert ibim.integrate(ibim.TriangleMesh(CORNERS, numbers)).volume == approx(1 / 6)


def test_two_atoms_have_the_area_of_their_caps():
    pair = ibim.Molecule([(0, 0, 0), (3, 0, 0)], 1.7, [1, -1], surface="vdw")
    assert ibim.integrate(pair, tolerance=1e-7).value == approx(4 * np.pi * 1.7 * 3.2, rel=1e-7)
    assert list(pair.radii) == [1.7, 1.7] and list(pair.charges) == [1, -1]


def test_files_are_read_with_the_options_of_the_command(tmp_path, ellipse_samples):
    np.save(tmp_path / "é.npy", ellipse_samples)
    shape = ibim.read_geometry(tmp_path / "é.npy", box=BOX, iso=0.44)
    assert area_and_centre(shape) == approx((0.72 * np.pi, 0.2), rel=1e-3)

    (tmp_path / "ion.PQR").write_text("ATOM 1 NA ION 1 0 0 0 1 3\n")
    ion = ibim.read_geometry(str(tmp_path / "ion.PQR"), surface="accessible", probe=1)
    assert isinstance(ion, ibim.Molecule)
    assert ibim.integrate(ion).value == approx(64 * np.pi, rel=1e-3)
    assert list(ibim.read_molecule(tmp_path / "ion.PQR").radii) == [3]
