#include "Cases.h"
#include "lifting/predicates/Determinant.h"

namespace powercells::testing {
namespace {

template <typename Number>
Number determinantOfDifferences(const Eigen::Matrix<double, 5, 4>& points) {
  Rectangle<Number, 4> rows;
  for (int k = 0; k < 16; ++k) {
    rows[k / 4][k % 4] = Number::difference(points(k / 4, k % 4), points(4, k % 4));
  }
  return determinant<Number>(rows);
}

TEST(Doubled, SettlesWhatOnlyRoundingKeepsFromATie) {
  int settled = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Random random(trial);
    const double scale = std::pow(10.0, below(40, random) - 20);
    Eigen::Matrix<double, 5, 4> points =
        Eigen::Matrix<double, 5, 4>::NullaryExpr([&] { return scale * random.uniform(); });
    const double share = random.uniform();
    points.row(3) = share * points.row(0) + (1 - share) * points.row(1);
    const auto close = determinantOfDifferences<Doubled>(points);
    const Dyadic error =
        determinantOfDifferences<Dyadic>(points) - Dyadic(close.value) - Dyadic(close.rest);
    ASSERT_LE(std::abs(quotient(error, Dyadic(1))), Doubled::precision / 16 * close.magnitude);
    settled += static_cast<int>(close.hasCertainSign());

    points.row(3) = points.row(0);
    ASSERT_FALSE(determinantOfDifferences<Doubled>(points).hasCertainSign());
  }
  EXPECT_GT(settled, 1950);
}

TEST(Doubled, IsNotCertainAfterAnOverflow) {
  EXPECT_FALSE((Doubled(1e305) * Doubled(1e-305)).hasCertainSign());
  EXPECT_FALSE((Doubled(1e200) * Doubled(1e200)).hasCertainSign());
}

} // namespace
} // namespace powercells::testing
