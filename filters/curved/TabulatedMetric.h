#pragma once

#include "curved/Power.h"
#include "diagram/Metric.h"

namespace powercells {

/// A metric, made ready for many evaluations.
///
/// Of two sites, the lighter wins where its squared distance q, plus a *surplus* that makes up for
/// its lack of weight, is below the other's. The difference of squared distances is linear, so the
/// surplus holds all that bends a border. It is 0 for equal weights, and constant for p = 2.
class TabulatedMetric : public Metric {
public:
  explicit TabulatedMetric(const Metric& metric)
      : Metric(metric), cost_(exponent() / 2), root_(2 / exponent()), kernel_(exponent() / 2 - 2) {}

  double costAt(double q) const { return cost_(q); }
  double squaredLengthWith(double cost) const { return root_(cost); }
  POWERCELLS_INLINE Lanes costsAt(const Lanes& q) const { return cost_.ofFour(q); }
  POWERCELLS_INLINE Lanes squaredLengthsWith(const Lanes& costs) const {
    return root_.ofFour(costs);
  }
  /// The cost over q².
  double kernelAt(double q) const { return kernel_(q); }
  const Power& kernel() const { return kernel_; }

  /// (cost + lack)^(2/p) − q. It rises with q for p < 2, and falls for p > 2.
  double surplusAt(double q, double lack) const {
    return lack == 0 ? 0 : surplusWith(q, cost_(q), lack);
  }

  struct Surplus {
    double value;
    /// By q.
    double slope;
  };
  Surplus slopedSurplusAt(double q, double lack) const {
    const double cost = cost_(q);
    const double value = surplusWith(q, cost, lack);
    return {value, cost * (q + value) / ((cost + lack) * q) - 1};
  }

  /// The same on the globe, where squared chords take the place of q.
  Surplus surplusOfChord(double squaredChord, double lack) const {
    if (lack == 0) {
      return {0, 0};
    }
    const double q = std::max(squaredLengthOf(squaredChord), 1e-30);
    return inChords(q, exponent() == 2 ? Surplus{lack, 0} : slopedSurplusAt(q, lack));
  }
  /// What a surplus at q adds to the squared chord, and its slope by that. It may be negative, and
  /// even take q below 0.
  static Surplus inChords(double q, const Surplus& surplus);
  /// The least and the most that it is between two squared chords, on the globe or not.
  std::pair<double, double> surplusesBetween(double nearest, double farthest, double lack) const;

  /// As scalesAt, but up to 28% too long near a pole.
  Vector<2> roughScalesAt(const Vector<2>& place) const {
    const double share = isOnGlobe() ? (place.y() - graticule().equator) * (1.0 / 90) : 0;
    return unit() * Vector<2>(std::abs(1 - share * share), 1);
  }

  /// Of the cost of a step, by its end.
  template <int D>
  Vector<D> gradientOf(const Vector<D>& step) const {
    const double q = step.squaredNorm();
    return q > 0 ? Vector<D>(exponent() * kernel_(q) * q * step) : step;
  }

private:
  double surplusWith(double q, double cost, double lack) const {
    if (lack > 1e-3 * cost) {
      return root_(cost + lack) - q;
    }
    // The subtraction would cancel.
    const double a = 2 / exponent();
    const double z = lack / cost;
    return q * a * z *
           (1 + (a - 1) * 0.5 * z * (1 + (a - 2) * (1.0 / 3) * z * (1 + (a - 3) * 0.25 * z)));
  }

  Power cost_;
  Power root_;
  Power kernel_;
};

/// The series of sin θ / θ in θ², which is right to rounding for θ up to 2.
inline constexpr auto seriesOfSinc = [] {
  std::array<double, 12> terms{1};
  for (int k = 1; k < 12; ++k) {
    terms[k] = -terms[k - 1] / (2 * k * (2 * k + 1));
  }
  return terms;
}();

/// Metric::angleOverSine, for four angles.
POWERCELLS_INLINE Lanes anglesOverSines(const Lanes& squaredSines, const Lanes& cosines) {
  if ((unlessBelow(squaredSines, Metric::smallSquare, 1) + unlessBelow(0, cosines, 1)).sum() == 0) {
    return Metric::seriesOfArcsine(squaredSines);
  }
  const auto each = [&](int k) { return Metric::angleOverSine(squaredSines[k], cosines[k]); };
  return {each(0), each(1), each(2), each(3)};
}

} // namespace powercells
