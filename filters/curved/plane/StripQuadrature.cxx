#include "curved/plane/StripQuadrature.h"

#include "curved/BoxQuadrature.h"

#include <algorithm>
#include <memory>

namespace powercells {
namespace {

/// The part of a cell that is within a box.
struct BoxedPart {
  /// Going up the box's right side, the heights at which the cell begins (+1) and ends (−1).
  using Mark = std::pair<double, int>;

  Box<2> box;
  std::vector<Leg> legs;
  std::vector<Mark> marks;
};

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

void splitBoxedPart(const BoxedPart& whole, const Raster<2>::Cut& cut,
                    std::array<BoxedPart, 2>& halves) {
  const std::array<Box<2>, 2> boxes = halvesOf<2>(whole.box, cut);
  for (const int side : {0, 1}) {
    halves[side].box = boxes[side];
    halves[side].legs.clear();
  }
  for (const Leg& leg : whole.legs) {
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
  splitMarks(whole, cut, halves);
}

class StripSums {
public:
  StripSums(const CurvedProblem<2>& problem, const Vector<2>& place, double size, double tolerance)
      : raster_(*problem.raster), tolerance_(tolerance),
        quadrature_(problem, place, size, tolerance) {}

  const Sums<2>& sums() { return quadrature_.sums(); }

  void add(const BoxedPart& part, int depth) {
    if ((part.legs.empty() && part.marks.empty()) || raster_.isEmptyIn(part.box)) {
      return;
    }
    if (part.legs.empty()) {
      return forEachRimOf(part, [&](const Box<2>& box) { quadrature_.addBox(box); });
    }
    std::optional<Raster<2>::Cut> cut = raster_.cutThrough(part.box);
    if (const int order = cut ? quadrature_.orderOfVoxelsIn(part.box) : 0; order > 0) {
      return addWithOrder(part, order, depth);
    }
    if (!cut) {
      const BoxQuadrature<2>::Plan plan = quadrature_.planFor(part.box);
      if (plan.order > 0) {
        return addInOnePixel(part, plan.order);
      }
      cut = plan.halving;
    }
    for (const BoxedPart& half : split(part, *cut, depth)) {
      add(half, depth + 1);
    }
  }

private:
  const std::array<BoxedPart, 2>& split(const BoxedPart& part, const Raster<2>::Cut& cut,
                                        int depth) {
    if (depth == count(halves_)) {
      halves_.push_back(std::make_unique<std::array<BoxedPart, 2>>());
    }
    splitBoxedPart(part, cut, *halves_[depth]);
    return *halves_[depth];
  }

  /// For a part all of whose pixels can have one order.
  void addWithOrder(const BoxedPart& part, int order, int depth) {
    if (part.legs.empty()) {
      return forEachRimOf(part, [&](const Box<2>& box) { quadrature_.addVoxels(box, order); });
    }
    const std::optional<Raster<2>::Cut> cut = raster_.cutThrough(part.box);
    if (!cut) {
      return addInOnePixel(part, order);
    }
    for (const BoxedPart& half : split(part, *cut, depth)) {
      addWithOrder(half, order, depth + 1);
    }
  }

  /// The full-width boxes beside the cell's parts of the right side. Others are rounding.
  template <typename Visit>
  static void forEachRimOf(const BoxedPart& part, const Visit& visit) {
    for (int k = 0, winding = 0; k + 1 < count(part.marks); ++k) {
      winding += part.marks[k].second;
      if (winding > 0) {
        visit(Box<2>(Vector<2>(part.box.min().x(), part.marks[k].first),
                     Vector<2>(part.box.max().x(), part.marks[k + 1].first)));
      }
    }
  }

  void addInOnePixel(const BoxedPart& part, int order) {
    std::array<BoxQuadrature<2>::Strip, GaussRule::mostNodes> strips;
    for (const Leg& leg : part.legs) {
      if (leg.from.y() == leg.to.y()) {
        continue;
      }
      const double span = leg.end - leg.start;
      const int needed =
          leg.arc->isStraight ? 2 : GaussRule::orderFor(span * span / 40, tolerance_);
      const int nodeCount = std::min(std::max({order, needed, 2}), GaussRule::highestOrder);
      const GaussRule& rule = GaussRule::of(nodeCount);
      for (int first = 0; first < nodeCount; first += 4) {
        const Lanes t = leg.start + span * Lanes::load(&rule.nodes[first]);
        const Lanes x = leg.arc->coordinateAt(0, t)[0];
        const auto [y, rise] = leg.arc->coordinateAt(1, t);
        for (int k = 0; k < 4; ++k) {
          strips[first + k] = {x[k], y[k], span * rule.weights[first + k] * rise[k]};
        }
      }
      quadrature_.addStrips(part.box, {strips.data(), nodeCount}, order);
    }
    const GaussRule& rule = GaussRule::of(order);
    forEachRimOf(part, [&](const Box<2>& box) {
      for (int k = 0; k < order; ++k) {
        strips[k] = {box.max().x(), box.min().y() + rule.nodes[k] * box.sizes().y(),
                     rule.weights[k] * box.sizes().y()};
      }
      quadrature_.addStrips(box, {strips.data(), order}, order);
    });
  }

  const Raster<2>& raster_;
  double tolerance_;
  BoxQuadrature<2> quadrature_;
  /// For each depth.
  std::vector<std::unique_ptr<std::array<BoxedPart, 2>>> halves_;
};

BoxedPart wholeWithin(const std::vector<Arc>& arcs) {
  BoxedPart whole;
  for (const Arc& arc : arcs) {
    addLegsOf(arc, whole.legs);
  }
  for (const Leg& leg : whole.legs) {
    whole.box.extend(leg.from).extend(leg.to);
  }
  return whole;
}

/// Returns whether anything is left.
bool keepBetween(BoxedPart& part, int axis, double low, double high) {
  if (part.box.max()[axis] <= low || part.box.min()[axis] >= high) {
    return false;
  }
  std::array<BoxedPart, 2> halves;
  for (const int side : {1, 0}) {
    if (const double at = side == 1 ? low : high;
        part.box.min()[axis] < at && at < part.box.max()[axis]) {
      splitBoxedPart(part, {axis, at}, halves);
      part = halves[side];
    }
  }
  return true;
}

} // namespace

Sums<2> sumsOfStrips(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                     const CurvedProblem<2>& problem, double tolerance) {
  const Image<2>& grid = problem.raster->grid();
  Sums<2> sums;
  const auto addCopy = [&](const Vector<2>& offset) {
    std::vector<Arc> own;
    own.reserve(arcs.size());
    for (const Arc& arc : arcs) {
      own.push_back(arc.inGrid(grid.origin + offset, grid.spacing));
    }
    BoxedPart part = wholeWithin(own);
    const Box<2>& box = problem.domain.bounds();
    for (int axis = 0; axis < 2; ++axis) {
      if (problem.domain.periodic()[axis] &&
          !keepBetween(part, axis, grid.toGrid(box.min())[axis], grid.toGrid(box.max())[axis])) {
        return;
      }
    }
    StripSums strips(problem, place - offset, size, tolerance);
    strips.add(part, 0);
    sums.add(strips.sums());
  };
  if (problem.domain.isPeriodic()) {
    problem.domain.tile().forEachCopyAt(wholeWithin(arcs).box, addCopy);
  } else {
    addCopy(Vector<2>::Zero());
  }
  return sums;
}

} // namespace powercells
