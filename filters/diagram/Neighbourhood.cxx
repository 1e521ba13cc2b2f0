#include "diagram/Neighbourhood.h"

#include <algorithm>
#include <utility>

namespace powercells {

void Neighbourhood::startAt(int cell) {
  cells_.assign(1, cell);
  previousRing_ = outermostRing_ = 0;
  innerBounds_.setEmpty();
}

void Neighbourhood::grow(int rings) {
  for (int ring = 0; ring < rings; ++ring) {
    addRing();
  }
}

void Neighbourhood::addRing() {
  const PowerDiagram<2>& diagram = faces_.diagram();
  const Vector<2>& centre = diagram.positionOf(cells_[0]);
  const int end = count(cells_);
  met_.clear();
  for (int k = outermostRing_; k < end; ++k) {
    const Vector<2> step = diagram.positionOf(cells_[k]) - centre;
    const Vector<2> shift = diagram.domain().shortest(step) - step;
    for (const Face& face : faces_.of(cells_[k])) {
      innerBounds_.extend(faces_.boundsOf(face).translated(shift));
      if (!diagram.sites().isWall(face.neighbour)) {
        met_.push_back(diagram.copyAt(face.neighbour).cell);
      }
    }
  }
  std::sort(met_.begin(), met_.end());
  met_.erase(std::unique(met_.begin(), met_.end()), met_.end());
  const auto isIn = [&](int first, int last, int cell) {
    return std::binary_search(cells_.begin() + first, cells_.begin() + last, cell);
  };
  for (const int cell : met_) {
    if (!isIn(previousRing_, outermostRing_, cell) && !isIn(outermostRing_, end, cell)) {
      cells_.push_back(cell);
    }
  }
  previousRing_ = std::exchange(outermostRing_, end);
}

} // namespace powercells
