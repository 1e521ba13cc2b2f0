#include "solver/energy/PlaceCost.h"

#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

/// Rising masses up to the total, dense both near 0 and throughout.
std::vector<double> massesToTry(double totalMass) {
  constexpr int steps = 512;
  std::vector<double> masses;
  for (int k = 1; k <= steps; ++k) {
    masses.push_back(totalMass * k / steps);
    masses.push_back(totalMass * std::pow(1e-15, static_cast<double>(k) / steps));
  }
  std::sort(masses.begin(), masses.end());
  return masses;
}

} // namespace

PlaceCost::PlaceCost(std::string formula, double totalMass, Geography geography)
    : formula_(std::move(formula)), expression_(formula_), totalMass_(totalMass),
      geography_(std::move(geography)) {
  if (expression_.usesSite() && !geography_.sites) {
    throw InputError("`CostExpression` \"", formula_,
                     "\" uses s, but there is no `SiteArray` to give it. ",
                     "Choose an array of the input, such as the price of land.");
  }
  geography_.typicalPlaces.resize(dependsOnPlace() ? geography_.typicalPlaces.size() : 1);
  for (const Vector<3>& place : geography_.typicalPlaces) {
    checkAllMasses(typical_.emplace_back(variablesAt(place)));
  }
}

PlaceCost::Variables PlaceCost::variablesAt(const Vector<3>& place) const {
  const Vector<3> world = geography_.toWorld * geography_.wrap(place);
  return {Jet{}, Jet{world.x()}, Jet{world.y()}, Jet{world.z()},
          Jet{geography_.sites ? geography_.sites->at(world).value : 0}};
}

Jet PlaceCost::at(Variables variables, double m) const {
  variables[Expression::massIndex] = {m, 1};
  return expression_(variables);
}

/// The limit from above, so that −m log m has the value 0.
double PlaceCost::atZero(const Variables& variables) const {
  const double exact = at(variables, 0).value;
  const double near = at(variables, 1e-300).value;
  return !std::isnan(exact) ? exact : std::abs(near) < 1e-100 ? 0 : near;
}

Jet PlaceCost::typical(double m) const {
  Jet sum;
  for (const Variables& variables : typical_) {
    sum = sum + at(variables, m);
  }
  return 1.0 / count(typical_) * sum;
}

double PlaceCost::typicalAtZero() const {
  double sum = 0;
  for (const Variables& variables : typical_) {
    sum += atZero(variables);
  }
  return sum / count(typical_);
}

Vector<3> PlaceCost::gradient(const Vector<3>& place, double m, int dimension) const {
  const Vector<3> world = geography_.toWorld * geography_.wrap(place);
  const Field::Sample site = geography_.sites ? geography_.sites->at(world) : Field::Sample();
  Vector<3> slopes = Vector<3>::Zero();
  for (int axis = 0; axis < dimension; ++axis) {
    const Vector<3> along = geography_.toWorld.linear().col(axis);
    slopes[axis] =
        expression_({Jet{m}, Jet{world.x(), along.x()}, Jet{world.y(), along.y()},
                     Jet{world.z(), along.z()}, Jet{site.value, site.gradient.dot(along)}})
            .slope;
  }
  return slopes.array().isFinite().select(slopes, 0);
}

void PlaceCost::offerPlaces(const Vector<3>& centre, double m, double stiffness, double lambda,
                            const double& toBeat,
                            const std::function<void(const Vector<3>&)>& offer) const {
  if (!expression_.usesSite()) {
    return;
  }
  const Vector<3> world = geography_.toWorld * geography_.wrap(centre);
  Variables variables = variablesAt(centre);
  const auto costWith = [&](double site) {
    variables[Expression::siteIndex] = {site};
    return at(variables, m).value;
  };
  geography_.sites->offerPlaces(
      world,
      [&](double squaredDistance, double lowest, double highest) {
        return stiffness * squaredDistance + lambda * std::min(costWith(lowest), costWith(highest));
      },
      toBeat,
      [&](const Vector<3>& place) {
        offer(centre + geography_.toWorld.linear().transpose() * (place - world));
      });
}

void PlaceCost::fail(const std::string& cause, const Variables& variables) const {
  const auto& [m, x, y, z, s] = variables;
  throw InputError(
      "`CostExpression` \"", formula_, "\" ", cause,
      dependsOnPlace() ? text(", at the place (", x.value, ", ", y.value, ", ", z.value, ')') : "",
      expression_.usesSite() ? text(" where s = ", s.value) : "",
      ". It must be concave in m, and at least 0 at m = 0, like sqrt(m).");
}

/// Slopes are compared too, because a kink has no curvature on either side.
void PlaceCost::checkOneMass(const Variables& variables, double m, double slopeBelow) const {
  const Jet here = at(variables, m);
  if (!std::isfinite(here.value + here.slope + here.curvature)) {
    fail(text("is not finite at m = ", m, ", which is within the total mass of ", totalMass_),
         variables);
  }
  const double slack =
      1e-10 * (std::abs(here.slope) + std::abs(at(variables, totalMass_).value) / totalMass_);
  if (here.curvature * m > slack || here.slope > slopeBelow + slack) {
    fail(text("is convex at m = ", m), variables);
  }
}

void PlaceCost::checkAllMasses(const Variables& variables) const {
  if (const double value = atZero(variables); !(std::isfinite(value) && value >= 0)) {
    fail(text("is ", value, " at m = 0"), variables);
  }
  double slope = infinity;
  for (const double m : massesToTry(totalMass_)) {
    checkOneMass(variables, m, slope);
    slope = at(variables, m).slope;
  }
}

void PlaceCost::check(const Vector<3>& place, double m) const {
  checkOneMass(variablesAt(place), m, infinity);
}

} // namespace powercells
