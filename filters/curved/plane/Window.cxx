#include "curved/plane/Window.h"

#include "geometry/Clipping.h"

#include <algorithm>

namespace powercells {
namespace {

/// Keeps what lies on one side of a line, and closes it along the line. The sign is that of the
/// side that is lost.
void keepBehindLine(std::vector<Facet<2>>& sides, int axis, double at, double sign) {
  std::vector<Facet<2>> kept;
  std::array<std::vector<double>, 2> exitsAndEntries;
  for (Facet<2> side : sides) {
    const double first = sign * (side[0][axis] - at);
    const double second = sign * (side[1][axis] - at);
    if ((first > 0) != (second > 0)) {
      Vector<2> crossing = crossingOf<2>(side[0], first, side[1], second);
      crossing[axis] = at;
      side[first > 0 ? 0 : 1] = crossing;
      exitsAndEntries[first > 0 ? 1 : 0].push_back(crossing[1 - axis]);
    }
    if (first <= 0 || second <= 0) {
      kept.push_back(side);
    }
  }
  auto& [exits, entries] = exitsAndEntries;
  std::sort(exits.begin(), exits.end());
  std::sort(entries.begin(), entries.end());
  for (int k = 0; k < std::min(count(exits), count(entries)); ++k) {
    Facet<2>& side = kept.emplace_back(Facet<2>{Vector<2>::Constant(at), Vector<2>::Constant(at)});
    side[0][1 - axis] = exits[k];
    side[1][1 - axis] = entries[k];
  }
  sides = std::move(kept);
}

} // namespace

std::vector<Facet<2>> sidesOf(const Box<2>& box) {
  const Vector<2> right(box.max().x(), box.min().y());
  const Vector<2> left(box.min().x(), box.max().y());
  return {{box.min(), right}, {right, box.max()}, {box.max(), left}, {left, box.min()}};
}

/// The whole band at the box's height is needed to tell what is inside.
std::vector<Facet<2>> partWithin(const Box<2>& box, const Solid<2>& solid) {
  Box<2> band = box;
  band.min().x() = -infinity;
  band.max().x() = infinity;
  std::vector<Facet<2>> sides;
  solid.tree().boxes().forEachNear(
      band, 0, [&](int facet) { sides.push_back(solid.boundary().cornersOf(facet)); });
  for (const int axis : {1, 0}) {
    keepBehindLine(sides, axis, box.min()[axis], -1);
    keepBehindLine(sides, axis, box.max()[axis], +1);
  }
  return sides;
}

} // namespace powercells
