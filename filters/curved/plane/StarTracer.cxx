#include "curved/plane/StarTracer.h"

#include "curved/Sums.h"
#include "geometry/Clipping.h"

#include <algorithm>

namespace powercells {
namespace {

constexpr int nearRivals = 9;
constexpr int mostRivals = 48;
constexpr int mostCorners = 16;
constexpr double steepestLean = 0.7;
/// Features below this share of the cell's reach are left to the careful way.
constexpr double finestFeature = 1e-6;

} // namespace

StarTracer::StarTracer(const CurvedProblem<2>& problem, const SiteTree<2>& sites)
    : problem_(problem), metric_(problem.metric), sites_(sites),
      leastSlope_(std::min(2 * metric_.exponent(), std::exp2(metric_.exponent()))),
      cornerGrowth_(2 / metric_.exponent() * std::pow(1.2, 2 - metric_.exponent())) {}

/// A border is at the share (1 + y) / 2 of the way, where (1 + y)ᵖ − (1 − y)ᵖ is the rival's lack
/// of weight over the cost of half the way. That is convex in y for p > 2, and otherwise concave.
double StarTracer::leastShareOfTheWay(double lack) const {
  if (lack < 0.2) {
    return (1 + std::min(lack, 0.0) / leastSlope_) / 2;
  }
  const double y = std::min(lack / (2 * metric_.exponent()), 0.5);
  const double reached = metric_.costAt((1 + y) * (1 + y)) - metric_.costAt((1 - y) * (1 - y));
  return (1 + y * std::min(1.0, lack / reached)) / 2;
}

/// Returns false if it is so heavy that the slope of its surplus has no sure bound.
bool StarTracer::addRival(const Copy<2>& copy, const Vector<2>& step, double lead) {
  // Of its lead to the cost at its border. Between these the slope is steepest there.
  constexpr double leastRatio = -0.85;
  constexpr double greatestRatio = 3;
  const double square = step.squaredNorm();
  const double share = lead == 0 ? 0.5 : leastShareOfTheWay(-lead / metric_.costAt(square / 4));
  const double nearest = share * share * square;
  const double nearestCost = metric_.costAt(nearest);
  const double ratio = lead == 0 ? 0 : std::max(lead / nearestCost, leastRatio);
  const double lean = share * std::abs(metric_.squaredLengthWith(1 + ratio) / (1 + ratio) - 1);
  const bool isStandIn = ratio == leastRatio;
  rivals_.push_back({copy, step, std::sqrt(square), isStandIn ? ratio * nearestCost : lead, nearest,
                     nearestCost, lean, isStandIn});
  return square > 0 && share > 0 && ratio < greatestRatio;
}

/// Where the rival cannot win it keeps its last value, so that `lean` bounds its slope.
TabulatedMetric::Surplus StarTracer::surplusOf(const Rival& rival, double q, double cost) const {
  q = std::max(q, rival.nearest);
  cost = std::max(cost, rival.nearestCost);
  const double raised = metric_.squaredLengthWith(cost + rival.lead);
  return rival.lead == 0
             ? TabulatedMetric::Surplus{0, 0}
             : TabulatedMetric::Surplus{raised - q, cost * raised / ((cost + rival.lead) * q) - 1};
}

void StarTracer::startPolygon(const Box<2>& box) {
  const Vector<2> low = box.min() - sites_[generator_].position;
  const Vector<2> high = box.max() - sites_[generator_].position;
  corners_ = {{low, 0}, {{high.x(), low.y()}, 1}, {high, 2}, {{low.x(), high.y()}, 3}};
}

/// By the line that a rival's border would be with a constant surplus.
void StarTracer::cutPolygon(const Vector<2>& step, double surplus, int rival) {
  const double level = (step.squaredNorm() - surplus) / 2;
  kept_.clear();
  clipPolygon(
      count(corners_), true, [&](int k) { return corners_[k].step.dot(step) - level; },
      [&](int k) { kept_.push_back(corners_[k]); },
      [&](int k, int next, double from, double to) {
        kept_.push_back(
            {corners_[k].step + from / (from - to) * (corners_[next].step - corners_[k].step),
             from <= 0 ? rival : corners_[k].rival});
      });
  std::swap(corners_, kept_);
}

/// A corner is where two lines meet that depend on its own squared distance, which is solved for.
/// All corners take each step together, so that the processor can overlap them.
bool StarTracer::findCorners() {
  if (count(corners_) < 3 || count(corners_) > mostCorners) {
    return false;
  }
  std::array<double, mostCorners> squares;
  std::array<Eigen::Matrix2d, mostCorners> inverses;
  for (int k = 0; k < count(corners_); ++k) {
    const Rival& before = rivalBefore(k);
    const Rival& after = rivals_[corners_[k].rival];
    const double turn = crossOf(before.step, after.step);
    if (!(turn > 1e-3 * before.distance * after.distance)) {
      return false;
    }
    inverses[k] << after.step.y(), -before.step.y(), -after.step.x(), before.step.x();
    inverses[k] *= 0.5 / turn;
    squares[k] = corners_[k].step.squaredNorm();
  }
  for (int round = 0; round < 8; ++round) {
    bool isDone = true;
    reach_ = 0;
    for (int k = 0; k < count(corners_); ++k) {
      const Rival& before = rivalBefore(k);
      const Rival& after = rivals_[corners_[k].rival];
      const double cost = metric_.costAt(squares[k]);
      const TabulatedMetric::Surplus first = surplusOf(before, squares[k], cost);
      const TabulatedMetric::Surplus second = surplusOf(after, squares[k], cost);
      const Vector<2> place = inverses[k] * Vector<2>(before.step.squaredNorm() - first.value,
                                                      after.step.squaredNorm() - second.value);
      const Vector<2> retreat = inverses[k] * Vector<2>(first.slope, second.slope);
      const double change = (place.squaredNorm() - squares[k]) / (1 + 2 * place.dot(retreat));
      corners_[k].step = place - change * retreat;
      isDone &= std::abs(change) < 1e-7 * squares[k];
      squares[k] = std::max(squares[k] + change, squares[k] / 2);
      reach_ = std::max(reach_, squares[k]);
    }
    if (isDone) {
      return true;
    }
  }
  return false;
}

bool StarTracer::dropReversedSide() {
  for (int k = 0; k < count(corners_); ++k) {
    if (crossOf(rivals_[corners_[k].rival].step, cornerAt(k + 1).step - corners_[k].step) < 0) {
      corners_.erase(corners_.begin() + k);
      return true;
    }
  }
  return false;
}

/// Returns false if there are too many, or one bends too much.
bool StarTracer::addDistantRivals() {
  const Generator<2>& own = sites_[generator_];
  const double reach = std::sqrt(reach_) + problem_.resolution();
  const double bar = metric_.costAt(reach * reach) - own.weight;
  const double gap = count(nearest_) < nearRivals ? 0 : std::sqrt(nearest_.back().first) - reach;
  if (gap > 0 && metric_.costAt(gap * gap) - sites_.greatestWeight() > bar) {
    return true;
  }
  double limit = bar;
  sites_.forEachRival(metric_.spotOf(own.position), reach, limit, [&](const Copy<2>& copy, double) {
    const auto isIt = [&](const Rival& rival) { return isSameCopy(rival.copy, copy); };
    if ((copy.cell == generator_ && copy.shift.isZero()) ||
        std::any_of(rivals_.begin(), rivals_.end(), isIt)) {
      return;
    }
    if (count(rivals_) == mostRivals || !addRival(copy, sites_.placeOf(copy) - own.position,
                                                  sites_[copy.cell].weight - own.weight)) {
      limit = -infinity;
    }
  });
  return limit == bar;
}

bool StarTracer::letInARival() {
  const int size = count(corners_);
  std::array<double, mostCorners> squares;
  std::array<double, mostCorners> costs;
  for (int k = 0; k < size; ++k) {
    squares[k] = corners_[k].step.squaredNorm();
    costs[k] = metric_.costAt(squares[k]);
  }
  threats_.clear();
  margins_.resize(rivals_.size() * size);
  for (int index = 0; index < count(rivals_); ++index) {
    const Rival& rival = rivals_[index];
    if (rival.nearest > (1 + finestFeature) * reach_) {
      continue;
    }
    double* margins = &margins_[threats_.size() * size];
    threats_.push_back(index);
    const double perLength = 0.5 / rival.distance;
    for (int k = 0; k < size; ++k) {
      const double surplus = surplusOf(rival, squares[k], costs[k]).value;
      margins[k] = (rival.step.dot(rival.step - 2 * corners_[k].step) - surplus) * perLength;
    }
    const int worst = static_cast<int>(std::min_element(margins, margins + size) - margins);
    if (margins[worst] < -1e-3 * finestFeature * rival.distance) {
      corners_.insert(corners_.begin() + worst, {corners_[worst].step, index});
      return true;
    }
  }
  return false;
}

/// No rival takes a corner. Whether none can take the middle of a side either, and nothing lies
/// beyond the sides.
bool StarTracer::areSidesClear() const {
  const int size = count(corners_);
  const double finest = std::max(finestFeature * std::sqrt(reach_), 1e3 * problem_.resolution());
  for (int k = 0; k < size; ++k) {
    const int next = k + 1 < size ? k + 1 : 0;
    const Rival& own = rivals_[corners_[k].rival];
    const double length = (corners_[next].step - corners_[k].step).norm();
    if (own.isStandIn || own.lean > steepestLean || length < finest ||
        own.distance < 1e3 * finest ||
        std::min(own.step.dot(corners_[k].step), own.step.dot(corners_[next].step)) <= 0) {
      return false;
    }
    const Vector<2> normal = std::sqrt(1 - own.lean * own.lean) / own.distance * own.step;
    bool isClear = true;
    for (int threat = 0; threat < count(threats_); ++threat) {
      const Rival& other = rivals_[threats_[threat]];
      const double* margins = &margins_[static_cast<std::size_t>(threat) * size];
      const double leans = own.lean + other.lean;
      const bool crossesOnce = std::abs(crossOf(normal, other.step)) > leans * other.distance;
      const bool keepsAway = std::min(margins[k], margins[next]) > 0.7 * leans * length;
      const bool isNoTie = margins[k] > finest || &other == &rivalBefore(k);
      isClear &= &other == &own || (isNoTie && (crossesOnce || keepsAway));
    }
    if (!isClear) {
      return false;
    }
  }
  return true;
}

Contour StarTracer::contour(const Box<2>& box) const {
  const auto siteOf = [&](const Copy<2>& copy) {
    return BorderSite{copy, sites_.spotOf(copy), sites_[copy.cell].weight};
  };
  const auto waypointAt = [&](int k) {
    Vector<2> place = sites_[generator_].position + corners_[k].step;
    for (const Rival* side : {&rivalBefore(k), &rivals_[corners_[k].rival]}) {
      if (const int axis = side->step.x() != 0 ? 0 : 1; side->copy.cell < 0) {
        place[axis] = (side->step[axis] < 0 ? box.min() : box.max())[axis];
      }
    }
    return Waypoint{place, metric_.spotOf(place)};
  };
  const BorderSite own = siteOf({generator_, Shift<2>::Zero()});
  Contour whole;
  whole.borders.reserve(corners_.size());
  whole.stretches.reserve(corners_.size());
  Waypoint from = waypointAt(0);
  for (int k = 0; k < count(corners_); ++k) {
    Stretch stretch{from, waypointAt(k + 1 < count(corners_) ? k + 1 : 0)};
    if (const Copy<2>& copy = rivals_[corners_[k].rival].copy; copy.cell >= 0) {
      stretch.border = count(whole.borders);
      const Border& border =
          whole.borders.emplace_back(metric_, own, siteOf(copy), problem_.resolution());
      stretch.start = border.parameterOf(stretch.from.spot);
      stretch.end = border.parameterOf(stretch.to.spot);
    }
    whole.stretches.push_back(stretch);
    from = stretch.to;
  }
  return whole;
}

/// Returns false if some rival is too heavy, or the generator is not inside the box.
bool StarTracer::guessPolygon(const Box<2>& box) {
  const Generator<2>& own = sites_[generator_];
  const Vector<2> low = box.min() - own.position;
  const Vector<2> high = box.max() - own.position;
  rivals_.clear();
  startPolygon(box);
  for (const Vector<2>& toSide : {Vector<2>(0, low.y()), Vector<2>(high.x(), 0),
                                  Vector<2>(0, high.y()), Vector<2>(low.x(), 0)}) {
    addRival({-1, Shift<2>::Zero()}, 2 * toSide, 0);
  }
  for (const auto& [squared, copy] : nearest_) {
    if (!addRival(copy, sites_.placeOf(copy) - own.position,
                  sites_[copy.cell].weight - own.weight)) {
      return false;
    }
  }
  for (int index = 4; index < count(rivals_); ++index) {
    // About the surplus at the corner of a hexagon.
    const Rival& rival = rivals_[index];
    cutPolygon(rival.step, cornerGrowth_ * rival.lead / rival.nearestCost * rival.nearest, index);
  }
  return low.maxCoeff() < 0 && high.minCoeff() > 0;
}

/// Where the nearest sites all lie to one side, any search for others would go through many.
bool StarTracer::findMoreIfOpen() {
  const auto isFar = [&](const Corner& corner) {
    return corner.step.squaredNorm() > 2 * nearest_.back().first;
  };
  const bool isOpen =
      count(nearest_) == nearRivals && std::any_of(corners_.begin(), corners_.end(), isFar);
  if (isOpen) {
    sites_.findNearest(generator_, 3 * nearRivals, nearest_);
  }
  return isOpen;
}

std::optional<Contour> StarTracer::contourOf(int generator, const Box<2>& box) {
  generator_ = generator;
  sites_.findNearest(generator, nearRivals, nearest_);
  if (metric_.isOnGlobe() || !guessPolygon(box) || (findMoreIfOpen() && !guessPolygon(box))) {
    return std::nullopt;
  }
  double searched = 0;
  for (int round = 0; round < 8 && findCorners(); ++round) {
    if (dropReversedSide()) {
      continue;
    }
    if (reach_ > searched) {
      searched = reach_;
      if (!addDistantRivals()) {
        break;
      }
    }
    if (!letInARival()) {
      return areSidesClear() ? std::optional(contour(box)) : std::nullopt;
    }
  }
  return std::nullopt;
}

/// A lighter rival's surplus is greatest at its own place for p > 2, and otherwise farthest from
/// it.
Box<2> StarTracer::boundsWithin(const Box<2>& box) {
  if (metric_.isOnGlobe()) {
    return box;
  }
  const Generator<2>& own = sites_[generator_];
  const bool surplusGrows = metric_.exponent() < 2;
  startPolygon(box);
  for (int round = surplusGrows ? 0 : 1; round < 2; ++round) {
    for (const auto& [squared, copy] : nearest_) {
      const Vector<2> step = sites_.placeOf(copy) - own.position;
      double farthest = 0;
      for (int k = 0; surplusGrows && k < count(corners_); ++k) {
        farthest = std::max(farthest, (corners_[k].step - step).squaredNorm());
      }
      const double lack = std::max(own.weight - sites_[copy.cell].weight, 0.0);
      cutPolygon(step, -metric_.surplusAt(farthest, lack) - 1e-6 * squared, 0);
    }
  }
  Box<2> bounds;
  for (const Corner& corner : corners_) {
    bounds.extend(own.position + corner.step);
  }
  const double margin = 0.0137 * bounds.sizes().maxCoeff() + 1e6 * problem_.resolution();
  return bounds.isEmpty()
             ? box
             : box.intersection({bounds.min().array() - margin, bounds.max().array() + margin});
}

} // namespace powercells
