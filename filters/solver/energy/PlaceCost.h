#pragma once

#include "solver/energy/Cost.h"
#include "solver/energy/Expression.h"

namespace powercells {

/// A cost g(x, m) that is a formula. It may depend on the generator's place.
class PlaceCost {
public:
  /// Throws InputError unless it is a cost, at the typical places, for masses up to the total.
  PlaceCost(std::string formula, double totalMass, Geography geography);

  bool dependsOnPlace() const { return expression_.dependsOnPlace(); }
  const Geography& geography() const { return geography_; }

  /// With its derivatives by m > 0.
  Jet at(const Vector<3>& place, double m) const { return at(variablesAt(place), m); }
  /// The limit for no mass.
  double atZero(const Vector<3>& place) const { return atZero(variablesAt(place)); }
  /// The means of those over the typical places.
  Jet typical(double m) const;
  double typicalAtZero() const;
  /// Where it is convex at any of those places.
  ConvexStretches convexStretches() const;

  /// By the first so many coordinates. 0 where it has none.
  Vector<3> gradient(const Vector<3>& place, double m, int dimension) const;

  /// As Field::offerPlaces, for the score stiffness |place − centre|² + λ g. It is sure to offer
  /// the best patch if g depends on place only through s, and rises or falls with that.
  void offerPlaces(const Vector<3>& centre, double m, double stiffness, double lambda,
                   const double& toBeat, const std::function<void(const Vector<3>&)>& offer) const;

  /// Throws InputError unless it is finite just there.
  void check(const Vector<3>& place, double m) const;

private:
  using Variables = Expression::Variables;

  Variables variablesAt(const Vector<3>& place) const;
  Jet at(Variables variables, double m) const;
  double atZero(const Variables& variables) const;
  Jet checkedAt(const Variables& variables, double m) const;
  void checkAllMasses(const Variables& variables);
  void checkBetween(const Variables& variables, double low, double high);
  [[noreturn]] void fail(const std::string& cause, const Variables& variables,
                         const char* remedy) const;

  std::string formula_;
  Expression expression_;
  double totalMass_;
  Geography geography_;
  std::vector<Variables> typical_;
  /// The masses just below and just above each place where the slope drops.
  std::vector<std::pair<double, double>> kinks_;
};

} // namespace powercells
