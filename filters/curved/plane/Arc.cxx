#include "curved/plane/Arc.h"

#include <Eigen/LU>

#include <algorithm>

namespace powercells {
namespace {

constexpr int sampleCount = Arc::degree + 1;
static_assert(sampleCount == Border::batchSize + 2);
using ArcMap = Eigen::Matrix<double, sampleCount, sampleCount, Eigen::RowMajor>;

/// The ends and the roots of the derivative of Legendre's polynomial. Integrals over a curve
/// through these are far nearer than the curve itself.
constexpr std::array<double, sampleCount> lobattoNodes{-1,
                                                       -0.8717401485096066,
                                                       -0.5917001814331423,
                                                       -0.20929921790247888,
                                                       0.20929921790247888,
                                                       0.5917001814331423,
                                                       0.8717401485096066,
                                                       1};

const ArcMap& mapToCoefficients() {
  static const ArcMap map = Eigen::MatrixXd::NullaryExpr(
                                sampleCount, sampleCount,
                                [](Eigen::Index power, Eigen::Index node) {
                                  return std::pow(lobattoNodes[node], static_cast<double>(power));
                                })
                                .inverse();
  return map;
}

/// Bends a straight arc through the places for its inner nodes.
POWERCELLS_VECTORISED void addOffsets(const std::array<Vector<2>, Border::batchSize>& places,
                                      Arc& arc) {
  const ArcMap& map = mapToCoefficients();
  for (int axis = 0; axis < 2; ++axis) {
    std::array<Lanes, 2> sums{0, 0};
    for (int k = 1; k + 1 < sampleCount; ++k) {
      const double offset = places[k - 1][axis] - (arc.coefficients(axis, 0) +
                                                   lobattoNodes[k] * arc.coefficients(axis, 1));
      sums[0] += offset * Lanes::load(&map(k, 0));
      sums[1] += offset * Lanes::load(&map(k, 4));
    }
    for (int power = 0; power < sampleCount; ++power) {
      arc.coefficients(axis, power) += sums[power / 4][power % 4];
    }
  }
}

class ArcFitter {
public:
  ArcFitter(const Contour& contour, const TabulatedMetric& metric, double deviation)
      : contour_(contour), metric_(metric), deviation_(deviation) {}

  void fit(const Stretch& stretch, int index, int depth) {
    Arc arc{decltype(Arc::coefficients)::Zero(), stretch.from.place, stretch.to.place, true, index};
    arc.coefficients.col(0) = (arc.from + arc.to) / 2;
    arc.coefficients.col(1) = (arc.to - arc.from) / 2;
    // So short a part of a circle is a polynomial to the last digits.
    const double turn = std::abs(stretch.end - stretch.start);
    const bool isRound = contour_.isOnRim(stretch) ? turn > 0.4 : metric_.isOnGlobe() && turn > 2;
    if (contour_.isStraight(stretch) ||
        (!isRound && stretch.length() <= deviation_ + noiseOf(stretch)) || depth > 50 ||
        (!isRound && !hidesABend(stretch) && bend(arc, stretch))) {
      arcs.push_back(arc);
      return;
    }
    const double apex =
        contour_.isOnRim(stretch) ? 0.5 : apexOf(stretch, metric_.isOnGlobe()).value_or(0.5);
    for (const Stretch& half : contour_.split(stretch, std::clamp(apex, 0.3, 0.7), metric_)) {
      fit(half, index, depth + 1);
    }
  }

  std::vector<Arc> arcs;

private:
  /// The samples of a long stretch could miss all that happens near the lighter site.
  bool hidesABend(const Stretch& stretch) const {
    const Border& border = contour_.borders[stretch.border];
    const double nearest = std::min((stretch.from.spot - border.lighter()).norm(),
                                    (stretch.to.spot - border.lighter()).norm());
    const double length = stretch.length();
    if (!border.isBent() || length <= 1.8 * nearest) {
      return false;
    }
    const double apex = metric_.isOnGlobe() ? 0
                                            : std::clamp(0.0, std::min(stretch.start, stretch.end),
                                                         std::max(stretch.start, stretch.end));
    return length >
           4 * (apex != 0
                    ? nearest
                    : (border.at(0, border.lighter()).spot - border.lighter()).norm() + deviation_);
  }

  /// Makes a straight arc follow the stretch. Returns whether its last terms are small enough.
  bool bend(Arc& arc, const Stretch& stretch) const {
    Vector<2> scales = metric_.roughScalesAt(arc.from).cwiseMax(metric_.roughScalesAt(arc.to));
    Border::Batch shares;
    std::transform(lobattoNodes.begin() + 1, lobattoNodes.end() - 1, shares.begin(),
                   [](double node) { return (1 + node) / 2; });
    const auto places = contour_.borders[stretch.border].placesBetween(
        stretch.from, stretch.start, stretch.to, stretch.end, shares, 1e-3 * deviation_);
    addOffsets(places, arc);
    for (int k = 0; k < count(places) && metric_.isOnGlobe(); ++k) {
      scales = scales.cwiseMax(metric_.roughScalesAt(places[k]));
    }
    arc.isStraight = false;
    // As Chebyshev's series, whose next term is the error. Rounding sets a floor to those.
    const double last = scales.cwiseProduct(arc.coefficients.col(Arc::degree)).norm() / 64;
    const double before = scales.cwiseProduct(arc.coefficients.col(Arc::degree - 1)).norm() / 32;
    return std::max(last, before / 4) / 4 <= deviation_ + noiseOf(stretch);
  }

  /// The border of two sites that are near each other is unsure far from them. So is any border
  /// opposite its heavier site, where a chord hardly changes with the distance.
  double noiseOf(const Stretch& stretch) const {
    const Border& border = contour_.borders[stretch.border];
    const double distance = (stretch.from.spot - border.lighter()).norm() + stretch.length();
    double gain = 1;
    if (metric_.isOnGlobe()) {
      const double toAntipode = (stretch.from.spot + border.heavier()).norm() + stretch.length();
      gain += distance / border.steepness() +
              (border.isBent() ? radiusOfGlobe / (toAntipode + 1e-7 * radiusOfGlobe) : 0);
    }
    return 16 * epsilon * (stretch.from.spot.norm() + distance) * gain;
  }

  const Contour& contour_;
  const TabulatedMetric& metric_;
  double deviation_;
};

} // namespace

std::array<Arc, 2> Arc::halves() const {
  std::array<Arc, 2> both{*this, *this};
  both[0].to = both[1].from = coefficients.col(0);
  for (const int side : {0, 1}) {
    auto& own = both[side].coefficients;
    for (int power = 1; power <= degree; ++power) {
      own.col(power) /= 1 << power;
    }
    // Horner's rule moves the origin to the half's middle.
    for (int done = 0; done < degree; ++done) {
      for (int power = degree - 1; power >= done; --power) {
        own.col(power) += (2 * side - 1) * own.col(power + 1);
      }
    }
  }
  return both;
}

Arc Arc::inGrid(const Vector<2>& origin, const Vector<2>& spacing) const {
  Arc arc = *this;
  arc.coefficients.col(0) -= origin;
  arc.coefficients.array().colwise() /= spacing.array();
  arc.from = (from - origin).cwiseQuotient(spacing);
  arc.to = (to - origin).cwiseQuotient(spacing);
  return arc;
}

std::vector<Arc> arcsAlong(const Contour& contour, const TabulatedMetric& metric,
                           double deviation) {
  ArcFitter fitter(contour, metric, deviation);
  fitter.arcs.reserve(contour.stretches.size() + 4);
  for (int k = 0; k < count(contour.stretches); ++k) {
    fitter.fit(contour.stretches[k], k, 0);
  }
  return std::move(fitter.arcs);
}

std::array<Leg, 2> Leg::splitAt(int axis, double coordinate) const {
  const bool rises = to[axis] > from[axis];
  double low = start;
  double high = end;
  double t = start + (end - start) * (coordinate - from[axis]) / (to[axis] - from[axis]);
  Vector<2> point;
  for (int round = 0; round < 60; ++round) {
    const auto [place, velocity] = arc->placeAndVelocityAt(t);
    ((place[axis] < coordinate) == rises ? low : high) = t;
    const double step = (coordinate - place[axis]) / velocity[axis];
    const bool isInside = low <= t + step && t + step <= high;
    point = isInside ? Vector<2>(place + step * velocity) : place;
    t = isInside ? t + step : (low + high) / 2;
    if (isInside ? std::abs(step) < 1e-7 : high - low < 1e-14) {
      break;
    }
  }
  point = point.cwiseMax(from.cwiseMin(to)).cwiseMin(from.cwiseMax(to));
  point[axis] = coordinate;
  return {Leg{arc, start, t, from, point}, Leg{arc, t, end, point, to}};
}

void addLegsOf(const Arc& arc, std::vector<Leg>& legs) {
  constexpr int steps = 12;
  Vector<2> leastSpeeds = arc.coefficients.col(1).cwiseAbs();
  for (int power = 2; power <= Arc::degree; ++power) {
    leastSpeeds -= power * arc.coefficients.col(power).cwiseAbs();
  }
  if (leastSpeeds.minCoeff() >= 0) {
    return legs.push_back({&arc, -1, 1, arc.from, arc.to});
  }
  std::vector<double> turns;
  Vector<2> before = arc.placeAndVelocityAt(-1)[1];
  for (int k = 1; k <= steps; ++k) {
    const Vector<2> velocity = arc.placeAndVelocityAt(2.0 * k / steps - 1)[1];
    for (int axis = 0; axis < 2; ++axis) {
      if ((before[axis] < 0) == (velocity[axis] < 0)) {
        continue;
      }
      double low = 2.0 * (k - 1) / steps - 1;
      for (double width = 1.0 / steps; width > 1e-7; width /= 2) {
        low += (arc.placeAndVelocityAt(low + width)[1][axis] < 0) == (before[axis] < 0) ? width : 0;
      }
      turns.push_back(low);
    }
    before = velocity;
  }
  std::sort(turns.begin(), turns.end());
  Leg leg{&arc, -1, 1, arc.from, arc.to};
  for (const double turn : turns) {
    legs.push_back({&arc, leg.start, turn, leg.from, arc.at(turn)});
    leg.start = turn;
    leg.from = legs.back().to;
  }
  legs.push_back(leg);
}

} // namespace powercells
