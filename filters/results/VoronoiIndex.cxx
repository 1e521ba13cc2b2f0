#include "results/VoronoiIndex.h"

#include "geometry/SimplexMesh.h"
#include "results/meshes/LoopMesh.h"

namespace powercells {
namespace {

constexpr int indexWidth = 6;

template <typename PlaceOf>
void countFace(Loops::Loop face, const PlaceOf& placeOf, double leastArea, double* index) {
  Point area = Point::Zero();
  for (int k = 2; leastArea > 0 && k < face.size(); ++k) {
    area += areaVectorOf(Facet<3>{placeOf(face[0]), placeOf(face[k - 1]), placeOf(face[k])});
  }
  index[std::clamp(face.size() - 3, 0, indexWidth - 1)] += area.norm() >= leastArea ? 1 : 0;
}

} // namespace

void addVoronoiIndex(const std::vector<SeedId>& seedIds, const std::vector<double>& indices,
                     Outputs& outputs) {
  outputs.addArrayBySeed("VoronoiIndex", seedIds,
                         Eigen::MatrixXd::Map(indices.data(), indexWidth, count(seedIds)),
                         Type::Int32);
  outputs.noteOptional("VoronoiIndex");
}

template <int D>
std::vector<double> voronoiIndicesOf(const Problem<D>& problem, const Tessellation<D>& diagram,
                                     const FilterRun& run) {
  std::vector<double> indices(std::size_t{indexWidth} * diagram.state.size());
  const auto placeOf = [&](int k) {
    return problem.frame.template toWorld<D>(diagram.mesh.points()[k]);
  };
  run.execution.forEach(count(diagram.own), 1 << 13, [&](int k) {
    const std::size_t i = diagram.own[k];
    const auto& cell = diagram.mesh.cellOf(diagram.own[k]);
    for (const int* face = cell.faces; face < cell.points(); face += *face + 1) {
      countFace({face + 1, *face}, placeOf, run.settings.MinimumFaceArea, &indices[indexWidth * i]);
    }
  });
  if (!problem.seeds.areDivided) {
    run.execution.ranks().sum(indices);
  }
  return indices;
}

POWERCELLS_INSTANTIATE(voronoiIndicesOf);

void addVoronoiIndex(const Data& cells, const FilterRun& run) {
  const LoopMesh mesh(cells, run.execution.ranks());
  std::vector<SeedId> ids(mesh.seedIds.begin(), mesh.seedIds.end());
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  std::vector<double> indices(indexWidth * ids.size());
  for (int piece = 0; piece < mesh.size(); ++piece) {
    const auto row = std::lower_bound(ids.begin(), ids.end(), mesh.seedIds[piece]) - ids.begin();
    for (int face = mesh.starts[piece]; face < mesh.starts[piece + 1]; ++face) {
      countFace(
          mesh.loops[face], [&](int k) { return mesh.points[k]; }, run.settings.MinimumFaceArea,
          &indices[indexWidth * row]);
    }
  }
  addVoronoiIndex(ids, indices, run.outputs);
}

} // namespace powercells
