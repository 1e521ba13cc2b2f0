#pragma once

#include "solver/energy/Geography.h"
#include "solver/energy/Jet.h"

#include <functional>
#include <string>

namespace powercells {

class PlaceCost;

/// The cost f(m) of a cell of mass m, which may also depend on its generator's place. It is concave
/// in m, and ≥ 0 at 0.
class Cost {
public:
  /// No cost at all.
  Cost() = default;

  /// m^exponent, for 0 ≤ exponent < 1.
  static Cost powerLaw(double exponent);
  /// −m log m
  static Cost entropy();
  /// Throws InputError unless the formula is a cost for masses up to `totalMass`.
  static Cost expression(const std::string& formula, double totalMass, Geography geography = {});

  /// The same shape, with this factor.
  Cost withLambda(double lambda) const;
  double lambda() const { return lambda_; }
  bool isNone() const { return lambda_ == 0; }

  /// For m > 0.
  template <int D>
  Jet operator()(double m, const Vector<D>& place) const {
    return byPlace() != nullptr ? atPlace(m, inSpace(place)) : (*this)(m);
  }
  /// What a cell with no mass costs.
  template <int D>
  double atZero(const Vector<D>& place) const {
    return byPlace() != nullptr ? atZeroAtPlace(inSpace(place)) : atZero();
  }

  /// The same, on average over places.
  Jet operator()(double m) const { return isNone() ? Jet() : lambda_ * shape_(m); }
  double atZero() const { return lambda_ * shapeAtZero_; }

  /// Null unless it depends on place. It lacks the factor λ.
  const PlaceCost* byPlace() const { return isNone() ? nullptr : byPlace_.get(); }

private:
  Cost(std::function<Jet(double)> shape, double shapeAtZero)
      : shape_(std::move(shape)), shapeAtZero_(shapeAtZero), lambda_(1) {}

  Jet atPlace(double m, const Vector<3>& place) const;
  double atZeroAtPlace(const Vector<3>& place) const;

  std::shared_ptr<const PlaceCost> byPlace_;
  std::function<Jet(double)> shape_;
  double shapeAtZero_ = 0;
  double lambda_ = 0;
};

} // namespace powercells
