#include "fuzz/Choices.h"
#include "fuzz/Invariants.h"
#include "solver/energy/Cost.h"
#include "solver/energy/Expression.h"
#include "support/Error.h"

#include <complex>

namespace powercells::testing {
namespace {

/// A formula, with its value a tiny imaginary step from m, which gives its slope.
struct Formula {
  enum Binding { Sum, Product, Sign, Power, Atom };

  std::string letters;
  std::complex<double> value;
  Binding binding = Atom;

  /// With brackets only where precedence needs them.
  std::string asTightAs(int least) const { return binding < least ? '(' + letters + ')' : letters; }
};

constexpr double testMass = 0.7;
constexpr double imaginaryStep = 1e-100;

Formula anyFormula(Choices& choices, int depth) {
  const int kind = choices.below(depth == 0 ? 2 : 12);
  if (kind == 0) {
    return {"m", {testMass, imaginaryStep}};
  }
  if (kind == 1) {
    return choices.oneOf<Formula>(
        {{"2", 2}, {".5", 0.5}, {"125e-2", 1.25}, {"3.", 3}, {"e", std::exp(1.0)}});
  }
  const Formula a = anyFormula(choices, depth - 1);
  const Formula b = kind < 8 ? anyFormula(choices, depth - 1) : a;
  const std::string gap = choices.flip() ? " " : "";
  const auto joined = [&](int left, const char* sign, int right, std::complex<double> value,
                          Formula::Binding binding) {
    // Rounding must not swamp the comparison.
    const bool isTame = std::abs(value) > 0.05 && std::abs(value) < 20;
    return isTame
               ? Formula{a.asTightAs(left) + gap + sign + gap + b.asTightAs(right), value, binding}
               : a;
  };
  const bool isPositive = a.value.real() > 0.05;
  switch (kind) {
  case 2:
    return joined(Formula::Sum, "+", Formula::Product, a.value + b.value, Formula::Sum);
  case 3:
    return joined(Formula::Sum, "-", Formula::Product, a.value - b.value, Formula::Sum);
  case 4:
    return joined(Formula::Product, "*", Formula::Sign, a.value * b.value, Formula::Product);
  case 5:
    return joined(Formula::Product, "/", Formula::Sign, a.value / b.value, Formula::Product);
  case 6:
  case 7:
    return isPositive ? joined(Formula::Atom, kind == 6 ? "^" : "**", Formula::Sign,
                               std::exp(b.value * std::log(a.value)), Formula::Power)
                      : a;
  case 8:
    return {'-' + a.asTightAs(Formula::Sign), -a.value, Formula::Sign};
  case 9:
    return isPositive ? Formula{"sqrt(" + a.letters + ')', std::sqrt(a.value)} : a;
  case 10:
    return isPositive ? Formula{"log1p" + gap + '(' + a.letters + ')', std::log(1.0 + a.value)} : a;
  default:
    return {"tanh(" + a.letters + ')', std::tanh(a.value)};
  }
}

} // namespace

void checkExpression(const std::uint8_t* bytes, std::size_t size) {
  Choices choices(bytes, size);
  if (choices.flip()) {
    const Formula formula = anyFormula(choices, 4);
    const Jet found = Expression(formula.letters)(testMass);
    const double slope = formula.value.imag() / imaginaryStep;
    require(std::abs(found.value - formula.value.real()) < 1e-7 &&
                std::abs(found.slope - slope) < 1e-6 * (1 + std::abs(slope)),
            "a formula has its value and slope: " + formula.letters);
    return;
  }
  try {
    const Jet atTotal = Cost::expression(choices.rest(), 2).withLambda(1)(2);
    require(std::isfinite(atTotal.value + atTotal.slope), "a cost that is accepted is finite");
  } catch (const InputError& error) {
    require(std::string_view(error.what()).substr(0, 16) == "`CostExpression`",
            "an error names its property");
  }
}

} // namespace powercells::testing
