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

/// By how much two ends miss what their derivatives lead one to expect between them.
double misfitOf(const Jet& low, const Jet& high, double width) {
  const auto beyond = [](double value, double a, double b) {
    return std::max({std::min(a, b) - value, value - std::max(a, b), 0.0});
  };
  return beyond(high.slope - low.slope, low.curvature * width, high.curvature * width) +
         beyond((high.value - low.value) / width, low.slope, high.slope);
}

constexpr const char* finiteRemedy =
    "Its value and its slope must be finite up to the total mass, like those of sqrt(m) + m^2. For "
    "a mass that no cell may pass, set `MaximumMass`.";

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
  const Vector<3> squaredUnits = geography_.toWorld.linear().colwise().squaredNorm();
  stiffness /= squaredUnits.maxCoeff();
  geography_.sites->offerPlaces(
      world,
      [&](double squaredDistance, double lowest, double highest) {
        return stiffness * squaredDistance + lambda * std::min(costWith(lowest), costWith(highest));
      },
      toBeat,
      [&](const Vector<3>& place) {
        offer(centre + (geography_.toWorld.linear().transpose() * (place - world))
                           .cwiseQuotient(squaredUnits));
      });
}

void PlaceCost::fail(const std::string& cause, const Variables& variables,
                     const char* remedy) const {
  const auto& [m, x, y, z, s] = variables;
  throw InputError(
      "`CostExpression` \"", formula_, "\" ", cause,
      dependsOnPlace() ? text(", at the place (", x.value, ", ", y.value, ", ", z.value, ')') : "",
      expression_.usesSite() ? text(" where s = ", s.value) : "", ". ", remedy);
}

Jet PlaceCost::checkedAt(const Variables& variables, double m) const {
  const Jet here = at(variables, m);
  if (!std::isfinite(here.value + here.slope + here.curvature)) {
    fail(text("is not finite at m = ", m, ", which is within the total mass of ", totalMass_),
         variables, finiteRemedy);
  }
  return here;
}

/// A pole or a kink lies between the masses that are tried, and halving closes in on it.
void PlaceCost::checkBetween(const Variables& variables, double low, double high) {
  Jet below = checkedAt(variables, low);
  Jet above = checkedAt(variables, high);
  const double scale = std::abs(below.slope) + std::abs(above.slope) +
                       (std::abs(below.value) + std::abs(above.value)) / high;
  if (!(misfitOf(below, above, high - low) > 1e-7 * scale)) {
    return;
  }
  while (high - low > 1e-13 * high) {
    const double middle = low + 0.4999 * (high - low);
    const Jet there = checkedAt(variables, middle);
    const double rounding = 8 * epsilon * std::abs(there.value) / (middle - low);
    const double first = misfitOf(below, there, middle - low) - rounding;
    const double second = misfitOf(there, above, high - middle) - rounding;
    const bool isBelow = std::max(first, second) > 0 ? first > second
                                                     : std::abs(there.slope - below.slope) >
                                                           std::abs(above.slope - there.slope);
    (isBelow ? high : low) = middle;
    (isBelow ? above : below) = there;
  }
  if (std::abs(below.slope) + std::abs(above.slope) > 1e4 * scale) {
    fail(text("is not finite, or has no finite slope, at m = ", low), variables, finiteRemedy);
  }
  if (above.slope - below.slope > 1e-7 * scale) {
    fail(text("has a slope that jumps up at m = ", low), variables,
         "Round the corner, as max(m - c, 0)^2 does, or set `MaximumMass`.");
  }
  if (below.slope - above.slope > 1e-7 * scale) {
    kinks_.emplace_back(low, high);
  }
}

void PlaceCost::checkAllMasses(const Variables& variables) {
  if (const double value = atZero(variables); !(std::isfinite(value) && value >= 0)) {
    fail(text("is ", value, " at m = 0"), variables,
         "It must be finite and at least 0 there, like sqrt(m).");
  }
  const std::vector<double> masses = massesToTry(totalMass_);
  for (int k = 1; k < count(masses); ++k) {
    checkBetween(variables, masses[k - 1], masses[k]);
  }
}

ConvexStretches PlaceCost::convexStretches() const {
  const double usualSlope = std::abs(typical(totalMass_).value) / totalMass_;
  const auto isConvexAt = [&](double m) {
    return std::any_of(typical_.begin(), typical_.end(), [&](const Variables& variables) {
      const Jet f = at(variables, m);
      return f.curvature * m > 1e-10 * std::abs(f.slope) + 1e-20 * usualSlope;
    });
  };
  ConvexStretches stretches;
  double before = 0;
  for (const double m : massesToTry(totalMass_)) {
    const bool wasConvex = !stretches.empty() && stretches.back().second == infinity;
    if (isConvexAt(m) != wasConvex) {
      double high = m;
      for (double low = before > 0 ? before : m; high - low > 1e-14 * high;) {
        (isConvexAt((low + high) / 2) == wasConvex ? low : high) = (low + high) / 2;
      }
      if (wasConvex) {
        stretches.back().second = (1 - 2e-14) * high;
      } else {
        stretches.emplace_back(high, infinity);
      }
    }
    before = m;
  }
  for (const auto& [low, high] : kinks_) {
    for (auto own = stretches.begin(); own != stretches.end(); ++own) {
      if (own->first < low && high < own->second) {
        own = stretches.insert(own + 1, {high, std::exchange(own->second, low)});
      }
    }
  }
  return stretches;
}

void PlaceCost::check(const Vector<3>& place, double m) const {
  checkedAt(variablesAt(place), m);
}

} // namespace powercells
