#pragma once

#include "density/FaceIntegrals.h"
#include "support/Buckets.h"

namespace powercells {

/// What the moving of faces takes from the second derivatives of the transport cost, by each
/// generator's position and weight. It is a symmetric matrix with a block for each face.
template <int D>
class FaceStiffness {
public:
  /// The integrals must have moments and no walls, and must outlive it.
  FaceStiffness(int cellCount, const FaceIntegrals<D>& integrals, const Execution& execution)
      : integrals_(integrals), sides_(2 * integrals.faces.size()) {
    starts_ = sortIntoBuckets(
        count(sides_), cellCount, [this](int side) { return cellAt(side); },
        [this](int side, int at) { sides_[at] = side; }, execution);
  }

  /// In the columns of these cells.
  int blockCountOf(int begin, int end) const { return starts_[end] - starts_[begin] + end - begin; }

  /// Calls visit(row, block) for the blocks in a cell's column, with its own last.
  template <typename Visit>
  void forEachBlockOf(int cell, const Visit& visit) const {
    FaceMoments<D> diagonal = FaceMoments<D>::Zero();
    for (int at = starts_[cell]; at < starts_[cell + 1]; ++at) {
      const int side = sides_[at];
      const Vector<D>& step = integrals_.faces[side / 2].step;
      // −∂ψᵢ/∂zᵢ = (2 (x − xᵢ), 1), so that of either side is a linear map of the moments' y.
      const auto mapped = [](FaceMoments<D> moments, const Vector<D>& from) {
        for (int axis = 0; axis < D; ++axis) {
          moments.col(axis) = 2 * (moments.col(axis) - from[axis] * moments.col(D));
        }
        return FaceMoments<D>(moments.transpose());
      };
      const FaceMoments<D> moments = integrals_.moments[side / 2] * (0.5 / step.norm());
      const FaceMoments<D> ofOwn = mapped(moments, Vector<D>::Zero());
      // Both sides round the link alike, so the matrix is exactly symmetric.
      const FaceMoments<D> link = -mapped(ofOwn, step);
      if (side % 2 == 0) {
        diagonal += mapped(ofOwn, Vector<D>::Zero());
        visit(cellAt(side ^ 1), link);
      } else {
        diagonal += mapped(mapped(moments, step), step);
        visit(cellAt(side ^ 1), FaceMoments<D>(link.transpose()));
      }
    }
    visit(cell, FaceMoments<D>((diagonal + diagonal.transpose()) / 2));
  }

private:
  /// Face k has the sides 2k, of its generator, and 2k + 1.
  int cellAt(int side) const {
    const Interface<D>& face = integrals_.faces[side / 2];
    return side % 2 == 0 ? face.generator : face.neighbour;
  }

  const FaceIntegrals<D>& integrals_;
  /// Those of cell i are from starts_[i] on.
  std::vector<int> sides_;
  std::vector<int> starts_;
};

} // namespace powercells
