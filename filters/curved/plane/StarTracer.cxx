#include "curved/plane/StarTracer.h"

#include "curved/Sums.h"
#include "geometry/Clipping.h"
#include "support/Random.h"

#include <algorithm>

namespace powercells {
namespace {

constexpr int nearRivals = 9;
constexpr int mostRivals = 96;
constexpr int mostCorners = 16;
constexpr int mostRounds = 32;
constexpr double steepestLean = 0.7;
/// Features below this share of the cell's reach are left to the careful way.
constexpr double finestFeature = 1e-6;

} // namespace

BorderSite borderSiteOf(const Copy<2>& copy, const SiteTree<2>& sites,
                        const CurvedProblem<2>& problem) {
  Vector<3> spot = sites.spotOf(copy);
  if (problem.metric.isOnGlobe()) {
    Random random(copy.cell);
    for (double& coordinate : spot) {
      coordinate += problem.jitter() * (random.uniform() - 0.5);
    }
    spot *= radiusOfGlobe / spot.norm();
  }
  return {copy, spot, sites[copy.cell].weight};
}

StarTracer::StarTracer(const CurvedProblem<2>& problem, const SiteTree<2>& sites)
    : problem_(problem), metric_(problem.metric), sites_(sites), chart_(metric_, problem.bounds()),
      isConvex_(metric_.exponent() == 2),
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
bool StarTracer::addRival(const Copy<2>& copy, const Chart::Image& image, double lead) {
  // Of its lead to the cost at its border. Between these the slope is steepest there.
  constexpr double leastRatio = -0.85;
  constexpr double greatestRatio = 3;
  const double square = image.square;
  const double share =
      lead == 0 ? 0.5 : std::max(leastShareOfTheWay(-lead / metric_.costAt(square / 4)), 0.0);
  const double nearest = share * share * square;
  const double nearestCost = metric_.costAt(nearest);
  const double ratio = lead == 0 || isConvex_ ? 0 : std::max(lead / nearestCost, leastRatio);
  const double lean =
      ratio == 0 ? 0 : share * std::abs(metric_.squaredLengthWith(1 + ratio) / (1 + ratio) - 1);
  const bool isStandIn = ratio == leastRatio;
  rivals_.push_back({image, copy, image.step.norm(), isStandIn ? ratio * nearestCost : lead,
                     nearest, nearestCost, lean, isStandIn});
  return square > 0 && (share > 0 || isConvex_) && ratio < greatestRatio && image.gain < 2;
}

bool StarTracer::addRival(const Copy<2>& copy) {
  const BorderSite site = borderSiteOf(copy, sites_, problem_);
  return count(rivals_) < mostRivals &&
         addRival(copy, chart_.imageOf(site.spot), site.weight - own_.weight);
}

bool StarTracer::isKnown(const Copy<2>& copy) const {
  const auto isIt = [&](const Rival& rival) { return isSameCopy(rival.copy, copy); };
  return isSameCopy(copy, own_.copy) || std::any_of(rivals_.begin(), rivals_.end(), isIt);
}

/// Where the rival cannot win it keeps its last value, so that `lean` bounds its slope.
TabulatedMetric::Surplus StarTracer::surplusOf(const Rival& rival, const Chart::Ring& ring) const {
  if (rival.lead == 0 || isConvex_) {
    return chart_.surplusOn(ring, rival, {rival.lead, 0});
  }
  const double q = std::max(ring.square, rival.nearest);
  const double cost = std::max(ring.cost, rival.nearestCost);
  const double raised = metric_.squaredLengthWith(cost + rival.lead);
  return chart_.surplusOn(ring, rival, {raised - q, cost * raised / ((cost + rival.lead) * q) - 1});
}

double StarTracer::leanOf(const Rival& rival, const Chart::Ring& ring) const {
  if (!metric_.isOnGlobe()) {
    return rival.lean;
  }
  const double atTheBorder = rival.gain * roughSurplusOf(rival);
  const double drift =
      chart_.driftOf(std::max(std::abs(surplusOf(rival, ring).value), std::abs(atTheBorder)));
  return rival.lean * rival.gain * ring.secant + drift * std::sqrt(reach_) / rival.distance;
}

void StarTracer::startPolygon(const Box<2>& box) {
  const Vector<2> far = Vector<2>::Constant(radiusOfGlobe);
  const Vector<2> low = metric_.isOnGlobe() ? Vector<2>(-far) : box.min() - own_.spot.head<2>();
  const Vector<2> high = metric_.isOnGlobe() ? far : box.max() - own_.spot.head<2>();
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
    if (!(turn > 1e-4 * before.distance * after.distance)) {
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
      const Chart::Ring ring = chart_.ringAt(squares[k]);
      const TabulatedMetric::Surplus first = surplusOf(before, ring);
      const TabulatedMetric::Surplus second = surplusOf(after, ring);
      const Vector<2> place = inverses[k] * Vector<2>(before.step.squaredNorm() - first.value,
                                                      after.step.squaredNorm() - second.value);
      const Vector<2> retreat = inverses[k] * Vector<2>(first.slope, second.slope);
      const double change = (place.squaredNorm() - squares[k]) / (1 + 2 * place.dot(retreat));
      corners_[k].step = place - change * retreat;
      isDone &= std::abs(change) < 1e-7 * squares[k];
      squares[k] = std::max(squares[k] + change, std::min(squares[k], place.squaredNorm()) / 2);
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

/// It fails if there are too many, or one bends too much.
StarTracer::Search StarTracer::addDistantRivals() {
  const double reach = std::sqrt(reach_) + problem_.resolution();
  const double bar = metric_.costAt(reach * reach) - own_.weight;
  const double gap = count(nearest_) < nearRivals ? 0 : std::sqrt(nearest_.back().first) - reach;
  if (gap > 0 && metric_.costAt(gap * gap) - sites_.greatestWeight() > bar) {
    return Search::Complete;
  }
  if (isConvex_ && !nearest_.empty() &&
      (reach_ > nearest_.back().first || count(nearest_) > nearRivals)) {
    return addRivalsForCorners();
  }
  double limit = bar;
  sites_.forEachRival(own_.spot, reach, limit, [&](const Copy<2>& copy, double) {
    limit = isKnown(copy) || addRival(copy) ? limit : -infinity;
  });
  return limit == bar ? Search::Complete : Search::Failed;
}

/// For p = 2 all borders are nearly straight, so a rival that wins anywhere nearly wins a corner.
/// That spares a long cell the many sites within its reach. Only the best is taken for a corner
/// that is lost, since the cell will then be smaller.
StarTracer::Search StarTracer::addRivalsForCorners() {
  const Chart::Ring widest = chart_.ringAt(reach_);
  double sway = problem_.resolution();
  for (int k = 0; k < count(corners_); ++k) {
    const double length = (cornerAt(k + 1).step - corners_[k].step).norm();
    sway = std::max(sway, leanOf(rivals_[corners_[k].rival], widest) * length / 2);
  }
  const double doubt = chart_.driftOf(reach_) * widest.secant;
  const double greatestLead = std::max(widest.square, sites_.greatestWeight() - own_.weight);
  const int known = count(rivals_);
  runnersUp_.clear();
  for (const Corner& corner : corners_) {
    const double radius = std::sqrt(chart_.ringAt(corner.step.squaredNorm()).square) + sway;
    const double bar = radius * radius - own_.weight;
    double limit = bar + doubt * greatestLead;
    std::optional<Copy<2>> winner;
    const auto visit = [&](const Copy<2>& copy, double power) {
      if (power < bar - 5 * sway * radius) {
        winner = copy;
        limit = power;
      } else if (power <= bar + doubt * std::abs(sites_[copy.cell].weight - own_.weight)) {
        runnersUp_.push_back(copy);
      }
    };
    sites_.forEachRival(chart_.spotAt(corner.step), sway, limit, visit);
    if (winner && (isKnown(*winner) ? count(rivals_) == known : !addRival(*winner))) {
      return Search::Failed;
    }
  }
  const auto isTaken = [&](const Copy<2>& copy) { return isKnown(copy) || addRival(copy); };
  return count(rivals_) > known                                       ? Search::Begun
         : std::all_of(runnersUp_.begin(), runnersUp_.end(), isTaken) ? Search::Complete
                                                                      : Search::Failed;
}

bool StarTracer::letInARival() {
  const int size = count(corners_);
  std::array<Chart::Ring, mostCorners> rings;
  for (int k = 0; k < size; ++k) {
    rings[k] = chart_.ringAt(corners_[k].step.squaredNorm());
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
      const double surplus = surplusOf(rival, rings[k]).value;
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
bool StarTracer::areSidesClear() {
  const int size = count(corners_);
  const Chart::Ring widest = chart_.ringAt(reach_);
  leans_.resize(rivals_.size());
  for (const int index : threats_) {
    leans_[index] = leanOf(rivals_[index], widest);
  }
  const double finest = std::max(finestFeature * std::sqrt(reach_), 1e3 * problem_.resolution());
  for (int k = 0; k < size; ++k) {
    const int next = k + 1 < size ? k + 1 : 0;
    const int side = corners_[k].rival;
    const Rival& own = rivals_[side];
    const double lean = leans_[side];
    const double length = (corners_[next].step - corners_[k].step).norm();
    if (own.isStandIn || lean > steepestLean || length < finest || own.distance < 1e3 * finest ||
        (!isConvex_ &&
         std::min(own.step.dot(corners_[k].step), own.step.dot(corners_[next].step)) <= 0)) {
      return false;
    }
    const Vector<2> normal = std::sqrt(1 - lean * lean) / own.distance * own.step;
    bool isClear = true;
    for (int threat = 0; threat < count(threats_); ++threat) {
      const Rival& other = rivals_[threats_[threat]];
      const double* margins = &margins_[static_cast<std::size_t>(threat) * size];
      const double leans = lean + leans_[threats_[threat]];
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
  const auto waypointAt = [&](int k) {
    const Vector<3> spot = chart_.spotAt(corners_[k].step);
    Waypoint point{metric_.isOnGlobe() ? metric_.placeOf(spot) : spot.head<2>(), spot};
    for (const int side : {(k > 0 ? corners_[k - 1] : corners_.back()).rival, corners_[k].rival}) {
      if (const int axis = 1 - side % 2; side < 4) {
        point.place[axis] = (side == 1 || side == 2 ? box.max() : box.min())[axis];
        point.spot[axis] = point.place[axis];
      }
    }
    return point;
  };
  Contour whole;
  whole.borders.reserve(corners_.size());
  whole.stretches.reserve(corners_.size());
  Waypoint from = waypointAt(0);
  for (int k = 0; k < count(corners_); ++k) {
    Stretch stretch{from, waypointAt(k + 1 < count(corners_) ? k + 1 : 0)};
    if (const Copy<2>& copy = rivals_[corners_[k].rival].copy; copy.cell >= 0) {
      stretch.border = count(whole.borders);
      const Border& border = whole.borders.emplace_back(
          metric_, own_, borderSiteOf(copy, sites_, problem_), problem_.resolution());
      stretch.start = border.parameterOf(stretch.from.spot);
      stretch.end = border.parameterOf(stretch.to.spot);
    }
    whole.stretches.push_back(stretch);
    from = stretch.to;
  }
  return whole;
}

/// Returns false if some rival is too heavy.
bool StarTracer::guessPolygon(const Box<2>& box) {
  rivals_.clear();
  startPolygon(box);
  for (int side = 0; side < 4; ++side) {
    const int axis = 1 - side % 2;
    const Vector<2> step = 2 * corners_[side].step[axis] * Vector<2>::Unit(axis);
    addWall({step, metric_.isOnGlobe() ? 4 * chart_.squaredRadius() : step.squaredNorm()});
  }
  chart_.forEachWall([&](const Chart::Image& image) { addWall(image); });
  for (const auto& [squared, copy] : nearest_) {
    if (!addRival(copy)) {
      return false;
    }
  }
  for (int index = 4; index < count(rivals_); ++index) {
    // About the surplus at the corner of a hexagon.
    const Rival& rival = rivals_[index];
    cutPolygon(rival.step, cornerGrowth_ * roughSurplusOf(rival), index);
  }
  return true;
}

/// Where the nearest sites all lie to one side, any search for others would go through many.
bool StarTracer::findMoreIfOpen() {
  const auto isFar = [&](const Corner& corner) {
    return corner.step.squaredNorm() > 2 * nearest_.back().first;
  };
  const bool isOpen =
      count(nearest_) == nearRivals && std::any_of(corners_.begin(), corners_.end(), isFar);
  if (isOpen) {
    sites_.findNearest(own_.copy.cell, 3 * nearRivals, nearest_);
  }
  return isOpen;
}

std::optional<Contour> StarTracer::contourOf(int generator, const Box<2>& box) {
  const Vector<2>& place = sites_[generator].position;
  own_ = borderSiteOf({generator, Shift<2>::Zero()}, sites_, problem_);
  chart_.centreOn(own_.spot);
  sites_.findNearest(generator, nearRivals, nearest_);
  if (!((place - box.min()).cwiseMin(box.max() - place).minCoeff() > 0) || !guessPolygon(box) ||
      (findMoreIfOpen() && !guessPolygon(box))) {
    return std::nullopt;
  }
  Search search = Search::Begun;
  for (int round = 0; round < mostRounds && findCorners(); ++round) {
    if (dropReversedSide() || letInARival()) {
      continue;
    }
    // The cell only shrinks from here on, so a search that was complete stays so.
    const int known = count(rivals_);
    search = search == Search::Begun ? addDistantRivals() : search;
    if (search == Search::Failed || count(rivals_) == known || !letInARival()) {
      const bool isProved =
          search == Search::Complete && reach_ < chart_.squaredRadius() && areSidesClear();
      return isProved ? std::optional(contour(box)) : std::nullopt;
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
  const Generator<2>& own = sites_[own_.copy.cell];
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
