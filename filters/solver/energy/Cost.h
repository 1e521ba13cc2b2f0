#pragma once

#include "solver/energy/Jet.h"

#include <functional>
#include <string>

namespace powercells {

/// The cost f(m) of a cell of mass m: concave, not linear, and ≥ 0 at 0.
class Cost {
public:
  /// No cost at all.
  Cost() = default;

  /// m^exponent, for 0 ≤ exponent < 1.
  static Cost powerLaw(double exponent);
  /// −m log m
  static Cost entropy();
  /// Throws InputError unless the formula is a cost for masses up to `totalMass`.
  static Cost expression(const std::string& formula, double totalMass);

  /// The same shape, with this factor.
  Cost withLambda(double lambda) const;
  double lambda() const { return lambda_; }
  bool isNone() const { return lambda_ == 0; }

  /// For m > 0.
  Jet operator()(double m) const { return isNone() ? Jet() : lambda_ * shape_(m); }
  /// What a cell with no mass costs.
  double atZero() const { return lambda_ * shapeAtZero_; }

private:
  Cost(std::function<Jet(double)> shape, double shapeAtZero)
      : shape_(std::move(shape)), shapeAtZero_(shapeAtZero), lambda_(1) {}

  std::function<Jet(double)> shape_;
  double shapeAtZero_ = 0;
  double lambda_ = 0;
};

} // namespace powercells
