#pragma once

#include "solver/energy/Geography.h"
#include "support/Jet.h"

#include <functional>
#include <string>
#include <vector>

namespace powercells {

class PlaceCost;

/// The ends of the stretches of mass on which a cost is convex, rising.
using ConvexStretches = std::vector<std::pair<double, double>>;

/// The cost f(m) of a cell of mass m, which may also depend on its generator's place. It is ≥ 0 at
/// 0.
class Cost {
public:
  /// No cost at all.
  Cost() = default;

  /// m^exponent, for an exponent ≥ 0.
  static Cost powerLaw(double exponent);
  /// −m log m
  static Cost entropy();
  /// Throws InputError unless the formula is a cost for masses up to `totalMass`.
  static Cost expression(const std::string& formula, double totalMass, Geography geography = {});

  /// The same shape, with this factor.
  Cost withLambda(double lambda) const;
  double lambda() const { return lambda_; }
  bool isNone() const { return lambda_ == 0; }

  bool isConcave() const { return isNone() || convex_.empty(); }
  /// The two add up to it. The convex part has all its positive curvature, and starts flat from 0.
  Cost concavePart() const { return only(Part::Concave); }
  Cost convexPart() const { return only(Part::Convex); }

  /// For m > 0, and for the convex part at 0 too.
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
  Jet operator()(double m) const {
    return isNone()
               ? Jet()
               : lambda_ * (part_ == Part::Whole ? shape_(m) : partOf(shape_, m, starts_.data()));
  }
  double atZero() const { return lambda_ * shapeAtZero_; }

  /// Null unless it depends on place. It lacks the factor λ.
  const PlaceCost* byPlace() const { return isNone() ? nullptr : byPlace_.get(); }

private:
  enum class Part { Whole, Concave, Convex };

  Cost(std::function<Jet(double)> shape, double shapeAtZero)
      : shape_(std::move(shape)), shapeAtZero_(shapeAtZero), lambda_(1) {}

  Cost only(Part part) const;
  /// Without its starts, it finds them.
  Jet partOf(const std::function<Jet(double)>& whole, double m, const Jet* starts) const;
  Jet atPlace(double m, const Vector<3>& place) const;
  double atZeroAtPlace(const Vector<3>& place) const;

  std::shared_ptr<const PlaceCost> byPlace_;
  std::function<Jet(double)> shape_;
  double shapeAtZero_ = 0;
  double lambda_ = 0;
  ConvexStretches convex_;
  /// The shape where each stretch begins.
  std::vector<Jet> starts_;
  Part part_ = Part::Whole;
};

} // namespace powercells
