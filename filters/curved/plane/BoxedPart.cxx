#include "curved/plane/BoxedPart.h"

#include "curved/BoxQuadrature.h"

namespace powercells {
namespace {

/// Keeps them in order, and joins those at one height.
void addMark(const BoxedPart::Mark& mark, std::vector<BoxedPart::Mark>& marks) {
  auto next = marks.begin();
  while (next != marks.end() && next->first < mark.first) {
    ++next;
  }
  if (next == marks.end() || next->first != mark.first) {
    marks.insert(next, mark);
  } else if ((next->second += mark.second) == 0) {
    marks.erase(next);
  }
}

void splitMarks(const BoxedPart& whole, const Raster<2>::Cut& cut,
                std::array<BoxedPart, 2>& halves) {
  auto& [low, high] = halves;
  if (cut.axis == 0) {
    // All that is to the right of a box counts as if it were on its right side.
    low.marks = high.marks = whole.marks;
    for (const Leg& leg : high.legs) {
      addMark({leg.from.y(), 1}, low.marks);
      addMark({leg.to.y(), -1}, low.marks);
    }
    return;
  }
  low.marks.clear();
  high.marks.clear();
  int winding = 0;
  for (const auto& mark : whole.marks) {
    winding += mark.first < cut.at ? mark.second : 0;
    (mark.first < cut.at ? low : high).marks.push_back(mark);
  }
  if (winding != 0) {
    low.marks.emplace_back(cut.at, -winding);
    addMark({cut.at, winding}, high.marks);
  }
}

} // namespace

BoxedPart BoxedPart::within(const std::vector<Arc>& arcs) {
  BoxedPart whole;
  for (const Arc& arc : arcs) {
    addLegsOf(arc, whole.legs);
  }
  for (const Leg& leg : whole.legs) {
    whole.box.extend(leg.from).extend(leg.to);
  }
  return whole;
}

void BoxedPart::split(const Raster<2>::Cut& cut, std::array<BoxedPart, 2>& halves) const {
  const std::array<Box<2>, 2> boxes = halvesOf<2>(box, cut);
  for (const int side : {0, 1}) {
    halves[side].box = boxes[side];
    halves[side].legs.clear();
  }
  for (const Leg& leg : legs) {
    const double from = leg.from[cut.axis] - cut.at;
    const double to = leg.to[cut.axis] - cut.at;
    if ((from < 0 && to > 0) || (from > 0 && to < 0)) {
      const auto [before, after] = leg.splitAt(cut.axis, cut.at);
      halves[from < 0 ? 0 : 1].legs.push_back(before);
      halves[from < 0 ? 1 : 0].legs.push_back(after);
    } else {
      halves[from + to < 0 ? 0 : 1].legs.push_back(leg);
    }
  }
  splitMarks(*this, cut, halves);
}

bool BoxedPart::keepBetween(int axis, double low, double high) {
  if (box.max()[axis] <= low || box.min()[axis] >= high) {
    return false;
  }
  std::array<BoxedPart, 2> halves;
  for (const int side : {1, 0}) {
    if (const double at = side == 1 ? low : high; box.min()[axis] < at && at < box.max()[axis]) {
      split({axis, at}, halves);
      *this = halves[side];
    }
  }
  return true;
}

} // namespace powercells
