#include "results/DrawnCells.h"

#include "data/Cells.h"
#include "data/Gathering.h"
#include "support/Error.h"

namespace powercells {

/// Each polygon of a result is a fan from its first corner.
DrawnCells::DrawnCells(const Source& result, const std::vector<Label>& seedIds,
                       const Eigen::Matrix3d& turn, const Execution& execution) {
  std::vector<Id> ids;
  for (const Data* block : dataSetsOf(result)) {
    const Array* owners = numbersNamed(block->cellArrays, "SeedId", 1);
    for (Id cell = 0; owners != nullptr && cell < std::min(cellCountOf(*block), owners->rows);
         ++cell) {
      pointsOfCell(*block, cell, ids);
      const auto own = std::lower_bound(seedIds.begin(), seedIds.end(), (*owners)(cell));
      for (int k = 2; k < count(ids) && own != seedIds.end(); ++k) {
        parts_.push_back({{turn * pointOf(*block, ids[0]), turn * pointOf(*block, ids[k - 1]),
                           turn * pointOf(*block, ids[k])},
                          static_cast<int>(own - seedIds.begin())});
      }
    }
  }
  parts_ = execution.ranks().gather(std::move(parts_));
  if (parts_.empty()) {
    throw InputError(
        "The diagram was made with a map of friction, so only its cells show where they "
        "end. Give its output Cells, with the `OutputType` Cells.");
  }
  const auto boundsOf = [&](int k) {
    return Box<3>(parts_[k].corners[0]).extend(parts_[k].corners[1]).extend(parts_[k].corners[2]);
  };
  tree_ = {count(parts_), boundsOf, execution};
  const Box<3>& all = tree_.nodes()[0].bounds;
  tolerance_ = 1e-12 * (all.min().norm() + all.max().norm());
}

int DrawnCells::generatorAt(const Point& place) const {
  int found = -1;
  tree_.forEachNear(Box<3>(place), tolerance_, [&](int index) {
    const Facet<3>& at = parts_[index].corners;
    const Point normal = (at[1] - at[0]).cross(at[2] - at[0]);
    const auto isLeftOf = [&](int k) {
      const Point inward = normal.cross(at[(k + 1) % 3] - at[k]);
      return inward.dot(place - at[k]) > -tolerance_ * inward.norm();
    };
    if (isLeftOf(0) && isLeftOf(1) && isLeftOf(2) &&
        (found < 0 || parts_[index].generator < found)) {
      found = parts_[index].generator;
    }
  });
  return found;
}

} // namespace powercells
