#include "shape/VoxelBoundary.h"

#include "geometry/Ridges.h"
#include "geometry/Welding.h"

#include <tuple>

namespace powercells {
namespace {

struct VoxelSide {
  /// Its lowest corner, in the whole image.
  std::array<int, 3> corner;
  std::int16_t axis;
  bool facesUp;

  auto place() const { return std::tie(corner, axis); }
};

template <int D>
void addSidesOf(const Image<D>& piece, std::vector<VoxelSide>& sides, const Execution& execution) {
  std::vector<bool> hasMass;
  std::vector<double> means;
  for (int row = 0; row < piece.voxelRowCount(); ++row) {
    execution.checkpoint();
    piece.voxelMeans(rowStart<D>(row, piece.voxels), means);
    std::transform(means.begin(), means.end(), std::back_inserter(hasMass),
                   [](double mean) { return mean > 0; });
  }
  const std::array<int, 3> strides{1, piece.voxels[0], piece.voxels[0] * piece.voxels[1]};
  for (int voxel = 0; voxel < count(hasMass); ++voxel) {
    for (int side = 0; side < 2 * D && hasMass[voxel]; ++side) {
      const int axis = side / 2;
      const int step = side % 2 == 1 ? 1 : -1;
      const int beyond = voxel / strides[axis] % piece.voxels[axis] + step;
      if (beyond >= 0 && beyond < piece.voxels[axis] && hasMass[voxel + step * strides[axis]]) {
        continue;
      }
      VoxelSide& own = sides.emplace_back(VoxelSide{{}, static_cast<std::int16_t>(axis), step > 0});
      for (int k = 0; k < D; ++k) {
        own.corner[k] = piece.start[k] + voxel / strides[k] % piece.voxels[k];
      }
      own.corner[axis] += side % 2;
    }
  }
}

template <int D>
void addFacetsOf(const VoxelSide& side, const Image<D>& grid, Facets<D>& facets) {
  const Vector<D> corner = Eigen::Vector3i(side.corner.data()).head<D>().template cast<double>();
  const Vector<D> along = Vector<D>::Unit((side.axis + 1) % D);
  const int first = count(facets.points);
  facets.points.insert(facets.points.end(), {grid.fromGrid(corner), grid.fromGrid(corner + along)});
  if constexpr (D == 2) {
    const int turn = side.facesUp == (side.axis == 0) ? 0 : 1;
    facets.simplices.push_back({first + turn, first + 1 - turn});
  } else {
    const Vector<D> across = Vector<D>::Unit((side.axis + 2) % D);
    facets.points.insert(facets.points.end(),
                         {grid.fromGrid(corner + along + across), grid.fromGrid(corner + across)});
    const int turn = side.facesUp ? 0 : 2;
    facets.simplices.insert(facets.simplices.end(), {{first, first + 1 + turn, first + 2},
                                                     {first, first + 2, first + 3 - turn}});
  }
}

} // namespace

template <int D>
Facets<D> boundaryOfSupport(const Mosaic<D>& image, const Execution& execution) {
  std::vector<VoxelSide> sides;
  for (const Image<D>& piece : image.pieces) {
    addSidesOf(piece, sides, execution);
  }
  sides = execution.ranks().gather(std::move(sides));
  std::sort(sides.begin(), sides.end(),
            [](const VoxelSide& a, const VoxelSide& b) { return a.place() < b.place(); });
  Facets<D> facets;
  for (int k = 0; k < count(sides); ++k) {
    // Two pieces that meet each have a side there.
    if (k + 1 < count(sides) && sides[k].place() == sides[k + 1].place()) {
      ++k;
    } else {
      addFacetsOf(sides[k], image.grid, facets);
    }
  }
  facets.renumber(mergeEqualPoints(facets.points));
  return facets;
}

POWERCELLS_INSTANTIATE(boundaryOfSupport);

} // namespace powercells
