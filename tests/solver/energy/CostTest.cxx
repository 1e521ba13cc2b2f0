#include "solver/energy/Cost.h"

#include "solver/energy/Expression.h"
#include "support/Error.h"

#include <gtest/gtest.h>

namespace powercells {
namespace {

template <typename Function>
void expectDerivativesMatchDifferences(const Function& f) {
  constexpr double h = 1e-5;
  for (const double m : {0.2, 0.7, 1.9}) {
    const auto near = [](double value) { return 1e-7 * (1 + std::abs(value)); };
    EXPECT_NEAR(f(m).slope, (f(m + h).value - f(m - h).value) / (2 * h), near(f(m).slope));
    EXPECT_NEAR(f(m).curvature, (f(m + h).slope - f(m - h).slope) / (2 * h), near(f(m).curvature));
  }
}

TEST(Expression, FollowsTheUsualPrecedence) {
  for (const auto& [formula, value] : {std::pair("1 + 2*m", 7.0),
                                       {"-m^2", -9},
                                       {"2^m^2", 512},
                                       {"2**-1", 0.5},
                                       {"12/m/2", 2},
                                       {"1-m-1", -3},
                                       {"(1+m)*.5e1", 20},
                                       {"max(m, min(5, 4))", 4},
                                       {"log(e) + cos(pi)", 0},
                                       {"log10(1e3) + log2(8) + cbrt(27)", 9}}) {
    EXPECT_DOUBLE_EQ(Expression(formula)(3).value, value) << formula;
  }
}

TEST(Expression, DerivativesMatchDifferences) {
  for (const char* formula : {"sqrt(m) * exp(-m)", "m / (1 + m^2)", "m^m", "pow(2, m)", "tanh(2*m)",
                              "atan(m*m)", "sin(m) - cos(3*m)", "log1p(m) + ln(m)", "abs(1 - m)^3",
                              "cbrt(m) + sqrt(0)", "min(m, 1) * max(m, 1)"}) {
    SCOPED_TRACE(formula);
    expectDerivativesMatchDifferences(Expression(formula));
  }
}

TEST(Expression, RefusesWhatItCannotRead) {
  for (const char* formula :
       {"", "m m", "2m", "m +", "sqrt m", "min(m)", "sqrt(m, 1)", "(m", "m)", "w", "1e999", "m²"}) {
    EXPECT_THROW(Expression{formula}, InputError) << formula;
  }
}

TEST(Cost, DerivativesMatchDifferences) {
  for (const Cost& cost :
       {Cost::powerLaw(0), Cost::powerLaw(0.5), Cost::powerLaw(0.9), Cost::entropy()}) {
    expectDerivativesMatchDifferences(cost.withLambda(3));
  }
}

TEST(Cost, AcceptsWhatIsConcaveAtAnyScale) {
  for (const double totalMass : {1e-3, 1.0, 1e9}) {
    for (const auto& [formula, atZero] : {std::pair("-m*log(m)", 0.0),
                                          {"2", 2},
                                          {"1 + m", 1},
                                          {"m/3", 0},
                                          {"m + sqrt(m)", 0},
                                          {"1 - exp(-m)", 0},
                                          {"m/(1 + m)", 0},
                                          {"m - m^2", 0},
                                          {"log(1 + m)", 0},
                                          {"min(m, 1e-4)", 0}}) {
      const Cost cost = Cost::expression(formula, totalMass);
      EXPECT_EQ(cost.atZero(), atZero) << formula;
      EXPECT_TRUE(cost.isConcave()) << formula;
    }
    for (const char* formula : {"s", "sqrt(m) - 1", "1/m", "m/(3.1e-4 - m)", "max(m, 3.1e-4)"}) {
      EXPECT_THROW(Cost::expression(formula, totalMass), InputError) << formula;
    }
  }
}

TEST(Cost, SplitsIntoAConcaveAndAConvexPart) {
  Geography line;
  line.typicalPlaces = {{0.1, 0, 0}, {0.5, 0, 0}, {0.9, 0, 0}};
  for (const char* formula :
       {"m^2", "m*log(m)", "sqrt(m) + m^3", "1 + sin(20*m)", "min(m^2, 0.2*m)", "max(m - 0.3, 0)^2",
        "x*sqrt(m) + m^2", "m^(0.5 + x)"}) {
    const Cost cost = Cost::expression(formula, 1, line).withLambda(3);
    for (const Vector<3>& place : line.typicalPlaces) {
      SCOPED_TRACE(text(formula, " at ", place.x()));
      constexpr double step = 1e-3;
      Jet concaveBefore = cost.concavePart()(10 * step, place);
      Jet convexBefore = cost.convexPart()(10 * step, place);
      for (int k = 11; k < 1000; ++k) {
        const Jet concave = cost.concavePart()(k * step, place);
        const Jet convex = cost.convexPart()(k * step, place);
        ASSERT_NEAR(concave.value + convex.value, cost(k * step, place).value, 1e-12);
        ASSERT_LE(concave.slope, concaveBefore.slope + 1e-10);
        ASSERT_GE(convex.value - convexBefore.value, step * convexBefore.slope - 1e-10);
        ASSERT_LE(convex.value - convexBefore.value, step * convex.slope + 1e-10);
        concaveBefore = concave;
        convexBefore = convex;
      }
    }
  }
}

} // namespace
} // namespace powercells
