#pragma once

#include "diagram/Metric.h"

namespace powercells {

/// What the solvers know of the cost of carrying a unit of mass. A medium's finder adds what takes
/// whole cells: the best place for each generator, and its stiffness there.
///
/// A *step* leads from one place to another, and has a true length whatever the coordinates.
template <int D>
class Distance {
public:
  virtual ~Distance() = default;

  virtual double costOf(const Vector<D>& step) const = 0;
  /// By the end of the step.
  virtual Vector<D> gradientOf(const Vector<D>& step) const = 0;
  /// Costs go as this power of lengths.
  virtual double degree() const = 0;

  /// That of a typical step so long.
  virtual double costOfLength(double length) const { return std::pow(length, degree()); }
  /// By how much the cost of a step rises if its start moves.
  virtual double riseOf(const Vector<D>& step, const Vector<D>& move) const {
    return costOf(step - move) - costOf(step);
  }
  /// What a unit of mass costs if no cell serves it. No cell takes any at a higher power.
  virtual double ceiling() const { return infinity; }
  /// What a unit of mass adds to a cell's stiffness, wherever it lies.
  virtual double leastStiffness() const { return 0; }

  /// A *spot* is where a place lies in a space whose straight distances, to that power, are about
  /// the costs. Only the guesses of a start or a swap rest on that.
  virtual Vector<3> spotOf(const Vector<D>& place) const { return inSpace(place); }
  virtual Vector<D> placeOf(const Vector<3>& spot) const { return spot.head<D>(); }

  // The rest are for coordinates that are not lengths.
  virtual Vector<D> stepBetween(const Vector<D>& from, const Vector<D>& to) const {
    return to - from;
  }
  virtual Vector<D> moved(const Vector<D>& from, const Vector<D>& step) const {
    return from + step;
  }
  /// The lengths of a unit of each coordinate, and the most that those can be.
  virtual Vector<D> scalesAt(const Vector<D>& /*place*/) const { return Vector<D>::Ones(); }
  virtual double unit() const { return 1; }
};

/// A power of the straight distance, or of that along the globe.
template <int D>
class MetricDistance : public Distance<D> {
public:
  explicit MetricDistance(const Metric& metric = {}) : metric_(metric) {}

  double costOf(const Vector<D>& step) const override {
    return metric_.costOfSquared(step.squaredNorm());
  }
  Vector<D> gradientOf(const Vector<D>& step) const override {
    const double q = step.squaredNorm();
    return (q > 0 ? degree() * metric_.costOfSquared(q) / q : 0) * step;
  }
  double degree() const override { return metric_.exponent(); }
  double costOfLength(double length) const override { return metric_.costOf(length); }
  double riseOf(const Vector<D>& step, const Vector<D>& move) const override {
    return degree() == 2 ? move.dot(move - 2 * step) : Distance<D>::riseOf(step, move);
  }
  double ceiling() const override { return metric_.ceiling(); }
  double leastStiffness() const override { return metric_.isSquared() ? 1 : 0; }
  Vector<3> spotOf(const Vector<D>& place) const override { return metric_.spotOf(place); }
  Vector<D> placeOf(const Vector<3>& spot) const override {
    return (metric_.isOnGlobe() ? inSpace(metric_.placeOf(spot)) : spot).template head<D>();
  }
  Vector<D> stepBetween(const Vector<D>& from, const Vector<D>& to) const override {
    return metric_.stepBetween(from, to);
  }
  Vector<D> moved(const Vector<D>& from, const Vector<D>& step) const override {
    return metric_.moved(from, step);
  }
  Vector<D> scalesAt(const Vector<D>& place) const override { return metric_.scalesAt(place); }
  double unit() const override { return metric_.unit(); }

private:
  Metric metric_;
};

template <int D>
inline const MetricDistance<D> squaredDistance;

} // namespace powercells
