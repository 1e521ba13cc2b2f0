#include "solver/energy/Cost.h"

#include "solver/energy/Expression.h"
#include "support/Error.h"

#include <algorithm>
#include <vector>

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

/// The limit from above, so that −m log m has the value 0.
double valueAtZero(const Expression& f) {
  const double exact = f(0).value;
  const double near = f(1e-300).value;
  return !std::isnan(exact) ? exact : std::abs(near) < 1e-100 ? 0 : near;
}

void checkIsCost(const Expression& f, const std::string& formula, double totalMass) {
  const auto fail = [&](const auto&... cause) {
    throw InputError("Cost Expression \"", formula, "\" ", cause...,
                     ". It must be concave, not linear, and at least 0 at m = 0, like sqrt(m).");
  };
  const double atZero = valueAtZero(f);
  if (!(std::isfinite(atZero) && atZero >= 0)) {
    fail("is ", atZero, " at m = 0");
  }
  constexpr double rounding = 1e-10;
  bool isLinear = atZero == 0;
  Jet last{0, HUGE_VAL};
  for (const double m : massesToTry(totalMass)) {
    const Jet here = f(m);
    if (!std::isfinite(here.value + here.slope + here.curvature)) {
      fail("is not finite at m = ", m, ", which is within the total mass of ", totalMass);
    }
    // Slopes are compared too, because a kink has no curvature on either side.
    const double slack =
        rounding * (std::abs(here.slope) + std::abs(f(totalMass).value) / totalMass);
    if (here.curvature * m > slack || here.slope > last.slope + slack) {
      fail("is convex at m = ", m);
    }
    isLinear = isLinear && std::abs(here.value - m * here.slope) <= slack * m * 1e-3;
    last = here;
  }
  if (isLinear) {
    fail("is linear, so that more cells would always be better");
  }
}

} // namespace

Cost Cost::powerLaw(double exponent) {
  const auto shape = [exponent](double m) {
    const double value = exponent == 0.5 ? std::sqrt(m) : std::pow(m, exponent);
    const double slope = exponent * value / m;
    return Jet{value, slope, (exponent - 1) * slope / m};
  };
  return {shape, exponent == 0 ? 1.0 : 0.0};
}

Cost Cost::entropy() {
  const auto shape = [](double m) {
    const double logarithm = std::log(m);
    return Jet{-m * logarithm, -logarithm - 1, -1 / m};
  };
  return {shape, 0};
}

Cost Cost::expression(const std::string& formula, double totalMass) {
  const Expression shape(formula);
  checkIsCost(shape, formula, totalMass);
  return {shape, valueAtZero(shape)};
}

Cost Cost::withLambda(double lambda) const {
  Cost scaled = *this;
  scaled.lambda_ = shape_ ? lambda : 0;
  return scaled;
}

} // namespace powercells
