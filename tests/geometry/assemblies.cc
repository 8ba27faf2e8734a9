#include "expectations.h"

#include <ibim/ibim.h>

#include "base/conversions.h"
#include "base/disjoint_sets.h"
#include "base/machine.h"
#include "geometry/shape.h"
#include "triangles.h"

#include <set>

namespace ibim::test {
namespace {

using testing::AllOf;
using testing::Not;

constexpr unsigned int n_assemblies = 40;

Report measures_of(const Geometry<2> &geometry) {
  return integrate(geometry, 1., Tolerance(1e-3));
}

/// The area and the volume are those before the export. A volume of zero stands for an open shape.
void expect_measures(const Geometry<2> &geometry, const Export &file, const double area,
                     const double volume, const unsigned int n_components) {
  const Report found = measures_of(geometry);
  EXPECT_TRUE(found.within_tolerance);
  EXPECT_NEAR(found.measure / std::pow(file.scale, 2), area, file.error() * area);
  EXPECT_EQ(found.volume.has_value(), volume > 0);
  EXPECT_NEAR(found.volume.value_or(0) / std::pow(file.scale, 3), volume, file.error() * area);
  EXPECT_EQ(found.n_components, n_components);
}

bool holds(const Geometry<2> &geometry, const Point<3> &point) {
  return geometry.internal_shape()->is_inside(internal::to_vec3(point)).value();
}

/// In whole degrees.
std::set<long> angles_of(const Geometry<2> &geometry) {
  std::set<long> angles;
  for (const internal::Corner &corner : geometry.internal_shape()->panels()->corners)
    angles.insert(std::lround(corner.angle * 180 / M_PI));
  return angles;
}

/// Boxes with whole coordinates, whose union is known by counting unit cubes.
struct BoxesOnALattice {
  static constexpr int side = 4;
  using Cell = std::array<int, 3>;

  void add(const Cell &lower, const Cell &upper, const unsigned int diagonals) {
    soup.add_box(Point<3>(lower[0], lower[1], lower[2]), Point<3>(upper[0], upper[1], upper[2]),
                 diagonals);
    for (int x = lower[0]; x < upper[0]; ++x)
      for (int y = lower[1]; y < upper[1]; ++y)
        for (int z = lower[2]; z < upper[2]; ++z)
          cells.insert({x, y, z});
  }

  /// The corners of each square between a full cube and an empty one.
  std::vector<std::array<Cell, 4>> squares() const {
    std::vector<std::array<Cell, 4>> found;
    for (const Cell &cell : cells)
      for (unsigned int face = 0; face < 6; ++face) {
        Cell beyond = cell;
        beyond[face / 2] += face % 2 == 1 ? 1 : -1;
        if (cells.count(beyond) == 1)
          continue;
        std::array<Cell, 4> &square = found.emplace_back();
        for (int k = 0; k < 4; ++k) {
          square[k] = std::max(cell, beyond);
          square[k][(face / 2 + 1) % 3] += k % 2;
          square[k][(face / 2 + 2) % 3] += k / 2;
        }
      }
    return found;
  }

  void expect_union(const Export &file) const {
    const auto number = [](const Cell &c) {
      return (c[0] * (side + 1) + c[1]) * (side + 1) + c[2];
    };
    internal::DisjointSets sets(number({side, side, side}) + 1);
    for (const std::array<Cell, 4> &square : squares())
      for (const Cell &corner : square)
        sets.unite(number(square[0]), number(corner));
    std::set<std::uint32_t> roots;
    for (const std::array<Cell, 4> &square : squares())
      roots.insert(sets.root(number(square[0])));

    const Geometry<2> one = soup.mesh(file).united();
    expect_measures(one, file, squares().size(), cells.size(), roots.size());
    EXPECT_THAT(angles_of(one), testing::IsSubsetOf({90, 270}));
    for (int k = 0; k < side * side * side; ++k) {
      const Cell cell{k % side, k / side % side, k / side / side};
      EXPECT_EQ(holds(one, file({cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5})),
                cells.count(cell) == 1);
    }
  }

  Soup soup;
  std::set<Cell> cells;
};

TEST(TriangleMesh, IsClosedDespiteTJunctionsSliversCopiesAndWinding) {
  for (unsigned int seed = 0; seed < n_assemblies; ++seed) {
    SCOPED_TRACE(seed);
    Export file(seed);
    Soup soup = Soup().add_box({0, 0, 0}, {1, 2, 3}, seed);
    for (unsigned int k = 0; k < 6; ++k)
      soup.add_t_junction(file.below(soup.triangles.size()), file.uniform(0.1, 0.9));
    for (unsigned int k = 0; k < 4; ++k) {
      const auto [a, b, c] = soup.triangles[file.below(soup.triangles.size())];
      soup.triangles.push_back(std::array<Soup::Corners, 4>{
          {{a, b, c}, {c, b, a}, {a, a, b}, {a, b, a + 0.3 * (b - a)}}}[k]);
    }
    for (unsigned int k = 0; k < 10; ++k)
      soup.reverse(file.below(soup.triangles.size()));
    soup.shuffle(file);
    // Each triangle has its own rounding of a vertex.
    const TriangleMesh mesh = soup.mesh([&](const Point<3> &point) {
      return file(point + Point<3>(file.uniform(0, file.error() / 100), 0, 0));
    });
    expect_measures(mesh, file, 22, 6, 1);
    EXPECT_THAT(measures_of(mesh).warnings, testing::IsEmpty());
    EXPECT_EQ(mesh.united().internal_shape(), mesh.internal_shape());
    EXPECT_EQ(angles_of(mesh), std::set<long>{90});
  }
}

TEST(MeshUnion, OfOverlappingBoxesIsTheBoundaryOfTheirUnitCubes) {
  for (unsigned int seed = 0; seed < n_assemblies; ++seed) {
    SCOPED_TRACE(seed);
    Export file(seed);
    BoxesOnALattice boxes;
    for (unsigned int k = 2 + file.below(7); k > 0; --k) {
      BoxesOnALattice::Cell lower;
      BoxesOnALattice::Cell upper;
      for (unsigned int axis = 0; axis < 3; ++axis) {
        // None is long enough along x to have another wholly inside it.
        const unsigned int length = 1 + file.below(axis == 0 ? 2 : BoxesOnALattice::side);
        lower[axis] = file.below(BoxesOnALattice::side + 1 - length);
        upper[axis] = lower[axis] + length;
      }
      boxes.add(lower, upper, file.below(64));
    }
    for (unsigned int k = 0; k < 20; ++k)
      boxes.soup.reverse(file.below(boxes.soup.triangles.size()));
    boxes.expect_union(file);
  }
}

TEST(MeshUnion, OfCubesThatShareFacesNeedsNeitherTheirOrderNorTheirWinding) {
  for (unsigned int seed = 0; seed < n_assemblies; ++seed) {
    SCOPED_TRACE(seed);
    Export file(seed);
    BoxesOnALattice cubes;
    const double share = file.uniform(0.3, 1);
    for (int k = 0; k < 27; ++k)
      if (k == 0 || file.uniform(0, 1) < share)
        cubes.add({k % 3, k / 3 % 3, k / 9}, {k % 3 + 1, k / 3 % 3 + 1, k / 9 + 1}, file.below(64));
    for (std::size_t k = 0; k < cubes.soup.triangles.size(); ++k)
      cubes.soup.reverse(file.below(cubes.soup.triangles.size()));
    if (seed % 4 > 0)
      cubes.soup.shuffle(file);
    cubes.expect_union(file);

    const Report every_facet = measures_of(cubes.soup.mesh(file));
    const double n = cubes.cells.size();
    EXPECT_NEAR(every_facet.measure / std::pow(file.scale, 2) / n, 6, 6 * file.error());
    EXPECT_NEAR(every_facet.volume.value_or(0) / std::pow(file.scale, 3) / n, 1, file.error());
  }
}

TEST(MeshUnion, DropsAWallThatTwoSolidsHaveOnce) {
  Soup soup = Soup().add_box({0, 0, 0}, {1, 1, 1}).add_box({1, 0, 0}, {2, 1, 1});
  soup.triangles.erase(soup.triangles.begin() + 12, soup.triangles.begin() + 14);
  const Export file(10);
  EXPECT_TRUE(measures_of(soup.mesh(file)).volume.has_value());
  expect_measures(soup.mesh(file).united(), file, 10, 2, 1);
  EXPECT_TRUE(holds(soup.mesh(file), file({1, 0.5, 0.5})));
}

TEST(MeshUnion, OfACubeAndItsTurnedCopyIsAStar) {
  for (unsigned int seed = 0; seed < n_assemblies; ++seed) {
    SCOPED_TRACE(seed);
    Export file(seed);
    const double angle = std::pow(10, file.uniform(-1.5, 0));
    Soup soup = Soup().add_box({-1, -1, 0}, {1, 1, 1}, seed);
    for (Soup::Corners &triangle : soup.triangles)
      for (Point<3> &p : triangle)
        p = {p[0] * std::cos(angle) - p[1] * std::sin(angle),
             p[0] * std::sin(angle) + p[1] * std::cos(angle), p[2]};
    soup.add_box({-1, -1, 0}, {1, 1, 1});
    // The squares share an octagon about the unit circle, whose area is half its perimeter.
    const double octagon = 4 * (std::tan(angle / 2) + std::tan(M_PI / 4 - angle / 2));
    const double star = 8 - octagon;
    expect_measures(soup.mesh(file).united(), file, 2 * star + 2 * star, star, 1);
  }
}

TEST(MeshUnion, OfARodOfSliversThroughAPlateHasItsMeasures) {
  constexpr unsigned int n = 300;
  const double perimeter = 2 * n * std::sin(M_PI / n);
  const double section = n * std::sin(2 * M_PI / n) / 2;
  for (const unsigned int seed : {1, 13, 14}) {
    const Export file(seed);
    // The second rod stands on the first, off its axis.
    const Soup soup = Soup()
                          .add_box({-2, -2, 0}, {2, 2, 1})
                          .add_prism({0, 0, -1}, 1, 3, n)
                          .add_prism({0.2, 0, 2}, 0.5, 1, n);
    expect_measures(soup.mesh(file).united(), file, 48 + 2.5 * perimeter, 16 + 2.25 * section, 1);
  }
}

TEST(MeshUnion, OfAShellThatCrossesItselfIsItsOutside) {
  // A bar of square section runs round a loop, and on through its own start.
  const std::vector<Point<3>> bends{{-2, 0, 0}, {3, 0, 0}, {3, 3, 0}, {0, 3, 0}, {0, -2, 0}};
  const std::vector<Point<3>> to_left{{0, 1, 0}, {-1, 1, 0}, {-1, -1, 0}, {1, -1, 0}, {1, 0, 0}};
  const auto corner = [&](const std::size_t bend, const unsigned int k) {
    return bends[bend] + (k % 4 < 2 ? 0.5 : -0.5) * to_left[bend] +
           Point<3>(0, 0, (k + 1) % 4 < 2 ? 0 : 1);
  };
  Soup soup;
  for (const std::size_t end : {0, 4})
    soup.add_quadrilateral({corner(end, 0), corner(end, 1), corner(end, 2), corner(end, 3)});
  for (unsigned int k = 0; k < 16; ++k)
    soup.add_quadrilateral(
        {corner(k / 4, k), corner(k / 4, k + 1), corner(k / 4 + 1, k + 1), corner(k / 4 + 1, k)});
  for (unsigned int seed = 9; seed < 15; ++seed)
    expect_measures(soup.mesh(Export(seed)).united(), Export(seed), 66 - 6, 16 - 1, 1);
}

TEST(MeshUnion, KeepsCavitiesAndWhatStandsInThem) {
  const Export file(11);
  Soup hollow = Soup().add_box({1, 1, 1}, {4, 4, 4});
  for (std::size_t i = 0; i < hollow.triangles.size(); ++i)
    hollow.reverse(i);
  hollow.add_box({0, 0, 0}, {5, 5, 5});
  const TriangleMesh mesh = hollow.mesh(file);
  EXPECT_EQ(mesh.united().internal_shape(), mesh.internal_shape());
  EXPECT_FALSE(holds(mesh, file({2, 2, 2})));
  EXPECT_TRUE(holds(mesh, file({0.5, 2, 2})));
  EXPECT_EQ(angles_of(mesh), (std::set<long>{90, 270}));

  // On the cavity's floor, sunk into it, and through it.
  for (const double bottom : {1., 0.5, -1.}) {
    const Soup soup = Soup(hollow).add_box({2, 2, bottom}, {3, 3, 2});
    const bool protrudes = bottom < 0;
    expect_measures(soup.mesh(file).united(), file, 150 + 54 + (protrudes ? 8 : 4),
                    125 - 27 + (protrudes ? 2 : 1), 2);
  }
}

TEST(MeshUnion, JoinsSheetsToWhatTheyTouchAndDropsTheirBuriedParts) {
  const auto with_sheet = [](Soup soup, const double from, const double to, const double z) {
    return soup.add_quadrilateral(
        {{{from, 0.25, z}, {to, 0.25, z}, {to, 0.75, z}, {from, 0.75, z}}});
  };
  const Soup cube = Soup().add_box({0, 0, 0}, {1, 1, 1});
  const Soup upright = Soup().add_quadrilateral({{{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1}}});
  for (unsigned int seed = 9; seed < 15; ++seed) {
    SCOPED_TRACE(seed);
    const Export file(seed);
    const auto united = [&](const Soup &soup) { return soup.mesh(file).united(); };
    expect_measures(united(with_sheet(cube, -1, 2, 0.5)), file, 7, 0, 1);
    expect_measures(united(with_sheet(cube, 1, 2, 0.5)), file, 6.5, 0, 1);
    expect_measures(united(with_sheet(cube, 0.5, 2, 1)), file, 6.5, 0, 1);
    expect_measures(united(with_sheet(cube, 0, 1, 0.5)), file, 6, 1, 1);
    expect_measures(united(with_sheet(cube, 0.2, 0.8, 0.5)), file, 6, 1, 1);
    expect_measures(united(with_sheet(cube, 0, 1, 2)), file, 6.5, 0, 2);
    expect_measures(united(with_sheet(with_sheet({}, 0, 2, 0), 1, 3, 0)), file, 1.5, 0, 1);
    EXPECT_FALSE(holds(with_sheet(cube, 0, 1, 2).mesh(file), file({0.5, 0.5, 1.5})));

    // Gauss points integrate a kink exactly only if the panels end at it.
    const auto crossed =
        integrate(united(with_sheet(upright, -1, 2, 0.5)), file.placed("abs(U)"), Tolerance(1e-3));
    EXPECT_EQ(crossed.n_components, 1);
    EXPECT_NEAR(crossed.value / std::pow(file.scale, 2), 1.25, file.error());
    EXPECT_THAT(crossed.warnings, Contains(HasSubstr("open")));
  }
}

TEST(TriangleMesh, KeepsAWatertightFoilHoweverThinItIs) {
  const TriangleMesh foil = Soup().add_box({0, 0, 0}, {1, 1, 1e-8}).mesh();
  EXPECT_NEAR(measures_of(foil).volume.value_or(0), 1e-8, 1e-15);
  // No solve could tell its faces apart, so there it is a screen.
  EXPECT_NEAR(measures_of(foil.united()).measure, 1, 1e-7);
}

TEST(TriangleMesh, SaysWhereItIsOpen) {
  Soup open = Soup().add_box({0, 0, 0}, {2, 2, 2});
  open.triangles.pop_back();
  EXPECT_THAT(measures_of(open.mesh()).warnings,
              Contains(AllOf(HasSubstr("is open"), HasSubstr("(1, 1, 2)"), HasSubstr("screen"))));
  EXPECT_EQ(angles_of(open.mesh()), (std::set<long>{0, 90}));

  const Soup touching = Soup().add_box({0, 0, 0}, {1, 1, 1}).add_box({1, 1, 0}, {2, 2, 1});
  EXPECT_THAT(measures_of(touching.mesh()).warnings, Not(Contains(HasSubstr("open"))));
}

TEST(TriangleMesh, IsRefusedIfItHasNoArea) {
  const Soup line{{{{{0, 0, 0}, {1, 2, 3}, {3, 6, 9}}}}};
  EXPECT_THAT([&] { line.mesh(); }, refuses_with("Give a surface"));
  EXPECT_THAT([&] { line.mesh(Export(10)); }, refuses_with("Give a surface"));
  EXPECT_THAT([] { Soup().mesh(); }, refuses_with("Give a surface"));
}

TEST(MeshUnion, IsHeldToTheMemoryLimitOfItsMesh) {
  // Each bar of one layer crosses each of the other.
  Soup grating;
  for (unsigned int k = 0; k < 30; ++k)
    grating.add_box({2. * k, -1, 0}, {2. * k + 1, 60, 2})
        .add_box({-1, 2. * k, 1}, {60, 2. * k + 1, 3});
  const TriangleMesh mesh = [&] {
    const internal::DataLimit limit(1 << 20);
    return grating.mesh();
  }();
  EXPECT_THAT([&] { mesh.united(); }, refuses_with<ResourceLimit>("memory"));
  EXPECT_NEAR(measures_of(grating.mesh().united()).volume.value_or(0), 60 * 122 - 900, 1e-8);
}

TEST(TriangleMesh, HasTheAnglesOfItsEdges) {
  const Export file(13);
  EXPECT_EQ(angles_of(Soup().add_prism({}, 1, 1, 3).mesh(file)), (std::set<long>{60, 90}));
  EXPECT_EQ(angles_of(Soup().add_prism({}, 1, 1, 90).mesh(file)), std::set<long>{90});
  const Soup step = Soup().add_box({0, 0, 0}, {3, 3, 1}).add_prism({1.5, 1.5, 0.5}, 1, 2, 6);
  EXPECT_EQ(angles_of(step.mesh(file).united()), (std::set<long>{90, 120, 270}));
}

} // namespace
} // namespace ibim::test
