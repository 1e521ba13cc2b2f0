#include "api/Library.h"

#include <map>
#include <numeric>
#include <set>

namespace powercells::testing {
namespace {

/// Unit voxels in a ring, with a notch.
Data notchedRing() {
  std::vector<double> isInside(32, 1);
  for (const int voxel : {5, 6, 9, 10, 21, 22, 25, 26, 0, 1}) {
    isInside[voxel] = 0;
  }
  return Data::image({"inside", isInside}, {4, 4, 2});
}

DiagramOptions inTheRing(int seedCount) {
  DiagramOptions options;
  options.DensityArray = {"inside"};
  options.DomainMode = DomainModes::DensitySupport;
  options.NumberOfSeeds = seedCount;
  return options;
}

TEST(Meshes, CollapsesKeepTheVolumeOfAShape) {
  for (const OutputTypes type : {OutputTypes::Cells, OutputTypes::Faces, OutputTypes::Simplices}) {
    DiagramOptions options = inTheRing(20);
    options.OutputType = type;
    options.MinimumEdgeLength = 0.3;
    options.AspectRatio = {2, 1, 1};
    const std::vector<double> volumes =
        numbersOf(powerDiagram(notchedRing(), options).generators.pointArrays.named("MeshVolume"));
    EXPECT_NEAR(std::accumulate(volumes.begin(), volumes.end(), 0.0), 22, 1e-10);
  }
}

TEST(Meshes, FiniteVolumesAreClosedAndTheirFacesLeadUpwards) {
  for (const int seedCount : {1, 3, 30}) {
    const Data faces = finiteVolumes(powerDiagram(notchedRing(), inTheRing(seedCount)).cells);
    const Array& cells = faces.cellArrays.named("Cells");
    std::map<std::array<double, 3>, int> balances;
    for (Id face = 0; face < cells.rows; ++face) {
      EXPECT_TRUE(cells(face, 1) > cells(face, 0) || cells(face, 1) == -1);
      const Id first = faces.offsets.data<Id>()[face];
      const Id size = faces.offsets.data<Id>()[face + 1] - first;
      for (Id k = 0; k < size; ++k) {
        const double from = faces.connectivity[first + k];
        const double to = faces.connectivity[first + (k + 1) % size];
        for (const int side : {0, 1}) {
          balances[{cells(face, side), std::min(from, to), std::max(from, to)}] +=
              (from < to) == (side == 0) ? 1 : -1;
        }
      }
    }
    EXPECT_TRUE(std::all_of(balances.begin(), balances.end(),
                            [](const auto& edge) { return edge.second == 0; }));
  }
}

TEST(Meshes, ANewSurfaceKeepsItsHandle) {
  const Diagram ring = powerDiagram(notchedRing(), inTheRing(1));
  for (const double angle : {45, 180}) {
    for (const int seedCount : {1, 10, 200}) {
      DiagramOptions options;
      options.UniformDensity = true;
      options.DomainMode = DomainModes::Surface;
      options.OutputType = OutputTypes::Triangulation;
      options.FeatureAngle = angle;
      options.NumberOfSeeds = seedCount;
      Context quiet;
      quiet.warn = [](const std::string& /*warning*/) {};
      const Data mesh = powerDiagram(ring.cells, options, quiet).cells;
      std::set<std::array<double, 2>> edges;
      for (Id k = 0; k < mesh.connectivity.rows; ++k) {
        edges.insert({mesh.connectivity[k], mesh.connectivity[k - k % 3 + (k + 1) % 3]});
      }
      EXPECT_EQ(static_cast<Id>(edges.size()), 6 * mesh.points.rows);
      EXPECT_EQ(mesh.cellTypes.rows, 2 * mesh.points.rows);
    }
  }
}

} // namespace
} // namespace powercells::testing
