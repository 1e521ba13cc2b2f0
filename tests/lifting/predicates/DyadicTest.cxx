#include "lifting/predicates/Dyadic.h"

#include "support/Random.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

namespace powercells {
namespace {

double anyDouble(Random& random, int exponentRange) {
  return std::ldexp(2 * random.uniform() - 1,
                    static_cast<int>((2 * random.uniform() - 1) * exponentRange));
}

TEST(Dyadic, ProductsHaveTheErrorThatFusedMultiplyAddFinds) {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const double a = anyDouble(random, 300);
    const double b = anyDouble(random, 300);
    const Dyadic error = Dyadic(a) * Dyadic(b) - Dyadic(a * b);
    EXPECT_EQ(quotient(error, Dyadic(1)), std::fma(a, b, -(a * b)));
  }
}

TEST(Dyadic, AlgebraHoldsAcrossTheWholeRange) {
  Random random(2);
  for (int trial = 0; trial < 500; ++trial) {
    const double x = anyDouble(random, 1020);
    const double y = anyDouble(random, 1020);
    const Dyadic a(x);
    const Dyadic b(y);
    EXPECT_EQ((a - b).sign(), (x > y) - (x < y));
    EXPECT_EQ(
        ((a + b) * (a + b) * (a - b) - (a * a * a + a * a * b - a * b * b - b * b * b)).sign(), 0);
  }
}

TEST(Dyadic, HoldsTheSixthPowerOfTheWidestSum) {
  const Dyadic large(std::numeric_limits<double>::max());
  const Dyadic sum = large + Dyadic(std::numeric_limits<double>::denorm_min());
  const auto sixth = [](const Dyadic& x) { return x * x * x * (x * x * x); };
  EXPECT_EQ((sixth(sum) - sixth(large)).sign(), 1);
}

} // namespace
} // namespace powercells
