#include "Cases.h"
#include "density/UniformDensity.h"
#include "fuzz/PieceChecks.h"
#include "geometry/tetrahedra/Untangling.h"
#include "medium/shaped/SolidMedium.h"
#include "shape/VoxelBoundary.h"
#include "shape/meshing/SolidFaces.h"
#include "shape/meshing/SolidPieces.h"
#include "shape/meshing/TetrahedraCut.h"

namespace powercells::testing {
namespace {

/// Voxels, and generators a hair off a lattice, so that borders just miss corners and facets.
struct NearMiss {
  NearMiss(int trial, double hair) {
    Random random(trial);
    Buffer<double> values(27, 1.0);
    std::generate(values.begin() + 1, values.end(), [&] { return random.uniform() < 0.7 ? 1 : 0; });
    boundary =
        boundaryOfSupport(Mosaic<3>(Image<3>{Vector<3>::Zero(), Vector<3>::Ones(),
                                             GridIndex<3>::Constant(3), false, std::move(values)}),
                          Execution());
    Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
    if (trial % 2 == 1) {
      turn << 0.8, -0.6, 0, 0.48, 0.64, -0.6, 0.36, 0.48, 0.8;
    }
    for (Vector<3>& point : boundary.points) {
      point = (turn * point).eval();
    }
    const Vector<3> shift =
        Vector<3>::NullaryExpr([&] { return random.uniform() < 0.5 ? 0.5 : 0; });
    for (int k = 0; k < 64; ++k) {
      const Vector<3> noise = Vector<3>::NullaryExpr([&] { return 2 * random.uniform() - 1; });
      if (const Eigen::Vector3i index(k % 4, k / 4 % 4, k / 16); random.uniform() < 0.6) {
        generators.push_back({turn * (index.cast<double>() - shift + hair * noise), 0});
      }
    }
  }

  Tessellation<3> tessellate(OutputType type) const {
    const SolidMedium<3> medium(
        {Solid<3>(boundary, Execution()), std::make_unique<UniformDensity<3>>(box()), false, true},
        Execution());
    return medium.tessellate(State<3>(generators), {type}, Execution());
  }

  Domain<3> box() const { return SolidMedium<3>::boxRound(boundary.bounds()); }
  double volume() const { return Solid<3>(boundary, Execution()).volume(); }

  Facets<3> boundary;
  Generators<3> generators;
};

template <typename Check>
void forEachNearMiss(int trials, const Check& check) {
  for (const double hair : {1e-13, 3e-13, 1e-12, 1e-10, 1e-7}) {
    for (int trial = 0; trial < trials; ++trial) {
      SCOPED_TRACE(::testing::Message() << "hair " << hair << ", trial " << trial);
      EXPECT_NO_THROW(check(NearMiss(trial, hair)));
    }
  }
}

TEST(NearMisses, LeaveCellsClosedAndWoundOutward) {
  forEachNearMiss(10 * stress(), [](const NearMiss& problem) {
    const Tessellation<3> cells = problem.tessellate(OutputType::Cells);
    checkPieces(cells, problem.volume());
    checkFacesMatch(*cells.pieces, problem.boundary);
    for (const CellMoments<3>& piece : cells.pieces->moments) {
      EXPECT_GT(piece.volume, 0);
    }
  });
}

TEST(NearMisses, LeaveTetrahedraPositiveAndMatched) {
  forEachNearMiss(4 * stress(), [](const NearMiss& problem) {
    const Tessellation<3> cells = problem.tessellate(OutputType::Simplices);
    EXPECT_EQ(cells.pieces->flawCount, 0);
    checkPieces(cells, problem.volume());
    checkFacesMatch(*cells.pieces, problem.boundary);
  });
}

/// Output seldom needs that way, so it is taken here whether needed or not.
TEST(NearMisses, DoNotSpoilTheCutOfTheSolidsOwnTetrahedra) {
  forEachNearMiss(2 * stress(), [](const NearMiss& problem) {
    const Execution execution;
    const Solid<3> solid(problem.boundary, execution);
    const double resolution = problem.box().resolution();
    PowerDiagram<3> diagram(problem.box());
    diagram.build({{Vector<3>::Zero(), 0}}, execution);
    Tetrahedra filling = conesOf(facesWithin(solid, diagram, execution), 1, resolution, execution);
    ASSERT_TRUE(untangle(filling, resolution, execution).empty());

    Tessellation<3> cells = problem.tessellate(OutputType::Faces);
    diagram.build(cells.state.generators, execution);
    Tetrahedra mesh = cutIntoCells(filling, solid, diagram, execution);
    EXPECT_TRUE(untangle(mesh, resolution, execution).empty());
    PieceMesh<3>& pieces = cells.pieces.emplace();
    pieces.kind = PieceMesh<3>::Kind::Tetrahedra;
    pieces.points = mesh.points;
    for (int k = 0; k < mesh.size(); ++k) {
      pieces.add(mesh.simplices[k], mesh.generators[k]);
    }
    checkPieces(cells, problem.volume());
    checkFacesMatch(pieces, problem.boundary);
  });
}

TEST(Untangling, NamesTheCellThatItCannotMend) {
  Tetrahedra mesh;
  mesh.points = {Vector<3>::Zero(), Vector<3>::UnitX(), Vector<3>::UnitY(), Vector<3>::UnitZ()};
  mesh.add({1, 0, 2, 3}, 7);
  EXPECT_EQ(untangle(mesh, 1e-13, Execution()), std::set{7});
}

} // namespace
} // namespace powercells::testing
