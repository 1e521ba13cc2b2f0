#include "lifting/predicates/GridPredicates.h"

#include "lifting/predicates/Simplex.h"
#include "support/Compiler.h"
#include "support/Int128.h"

#include <cmath>
#include <cstring>

namespace powercells {
namespace {

/// Turns differences of doubles into integers, and notes whether all were exact.
template <int D>
class Grid {
public:
  template <std::size_t N>
  Grid(const Sites<D>& sites, const std::array<int, N>& corners, int query)
      : sites_(sites), origin_(sites.point(query)) {
    double reach = 0;
    for (const int site : corners) {
      if (!sites.isWall(site)) {
        reach =
            std::max(reach, (sites.point(site).position - origin_.position).cwiseAbs().maxCoeff());
      }
    }
    // The power of two that brings the reach below 2^60.
    std::uint64_t bits = 0;
    isExact_ = reach > 1e-100 && reach < 1e100;
    std::memcpy(&bits, &reach, sizeof bits);
    bits = isExact_ ? (2 * 1023 + 59 - (bits >> 52U)) << 52U : 0;
    std::memcpy(&scale_, &bits, sizeof bits);
  }

  bool isExact() const { return isExact_; }

  std::array<std::int64_t, D> offset(int site) {
    std::array<std::int64_t, D> row{};
    for (int axis = 0; axis < D; ++axis) {
      row[axis] = sites_.isWall(site)
                      ? whole<std::int64_t>(sites_.wall(site).normal[axis], 1, 2)
                      : difference<std::int64_t>(sites_.point(site).position[axis],
                                                 origin_.position[axis], scale_, 0x1p61);
    }
    return row;
  }

  Int128 lift(int site, const std::array<std::int64_t, D>& offset) {
    if (sites_.isWall(site)) {
      const Wall<D> wall = sites_.wall(site);
      isExact_ &= wall.isAcrossAnAxis();
      return 2 *
             difference<Int128>(wall.offset, wall.normal.dot(origin_.position), scale_, 0x1p122);
    }
    const double weight = sites_.point(site).weight;
    Int128 lift = weight == origin_.weight
                      ? 0
                      : difference<Int128>(origin_.weight, weight, scale_ * scale_, 0x1p122);
    for (const std::int64_t step : offset) {
      lift += Int128{step} * step;
    }
    return lift;
  }

private:
  template <typename Integer>
  Integer whole(double value, double scale, double limit) {
    const double scaled = value * scale;
    const auto result = static_cast<Integer>(std::abs(scaled) < limit ? scaled : 0);
    isExact_ &= (static_cast<double>(result) == scaled) & ((result == 0) == (value == 0));
    return result;
  }

  /// The rounded difference and its error (Knuth's two-sum), both on the grid.
  template <typename Integer>
  Integer difference(double a, double b, double scale, double limit) {
    const double rounded = a - b;
    const double taken = a - rounded;
    const double error = (a - (rounded + taken)) + (taken - b);
    return whole<Integer>(rounded, scale, limit) +
           (error == 0 ? 0 : whole<Integer>(error, scale, limit));
  }

  const Sites<D>& sites_;
  WeightedPoint<D> origin_;
  double scale_ = 0;
  bool isExact_ = false;
};

/// A sum of products of digits, whose sign is wanted.
class ProductSum {
public:
  /// Adds a · b · 2^(64 shift).
  void add(std::int64_t a, std::int64_t b, int shift) {
    const Int128 product = Int128{a} * b;
    columns_[shift] += static_cast<std::uint64_t>(product);
    columns_[shift + 1] += product >> 64;
  }

  int sign() const {
    Int128 carry = 0;
    bool hasRest = false;
    for (const Int128 column : columns_) {
      carry += column;
      hasRest |= static_cast<std::uint64_t>(carry) != 0;
      carry >>= 64;
    }
    return carry < 0 ? -1 : static_cast<int>(hasRest || carry > 0);
  }

private:
  std::array<Int128, 5> columns_{};
};

/// Signed digits of base 2^64, least significant first.
std::array<std::int64_t, 2> digitsOf(Int128 value) {
  const auto low = static_cast<std::int64_t>(value);
  return {low, static_cast<std::int64_t>((value - low) >> 64)};
}

template <int D>
using Rows = std::array<std::array<std::int64_t, D>, D + 1>;

/// The determinant of some rows, as signed digits.
template <int D>
std::array<std::int64_t, D> volumeOf(const Rows<D>& rows, const std::array<int, D>& which) {
  const auto minorOf = [&](int a, int b) {
    const auto& u = rows[which[a]];
    const auto& v = rows[which[b]];
    return digitsOf(Int128{u[0]} * v[1] - Int128{u[1]} * v[0]);
  };
  if constexpr (D == 2) {
    return minorOf(0, 1);
  } else {
    Int128 low = 0;
    Int128 high = 0;
    for (int k = 0; k < 3; ++k) {
      const auto digits = minorOf((k + 1) % 3, (k + 2) % 3);
      low += Int128{digits[0]} * rows[which[k]][2];
      high += Int128{digits[1]} * rows[which[k]][2];
    }
    const auto lows = digitsOf(low);
    const auto highs = digitsOf(high + lows[1]);
    return {lows[0], highs[0], highs[1]};
  }
}

} // namespace

template <int D>
std::optional<int> orientationOnGrid(const Sites<D>& sites, const std::array<int, D>& facet,
                                     int query) {
  Grid<D> grid(sites, facet, query);
  Rows<D> rows{};
  for (int k = 0; k < D; ++k) {
    rows[k + 1] = grid.offset(facet[k]);
  }
  if (!grid.isExact()) {
    return std::nullopt;
  }
  // A lower digit is at most half a unit of the next, so the leading one has the sign.
  int sign = 0;
  for (const std::int64_t digit : volumeOf<D>(rows, facetCorners<D>[0])) {
    sign = digit > 0 ? 1 : digit < 0 ? -1 : sign;
  }
  return sign;
}

template <int D>
POWERCELLS_FLATTEN std::optional<int>
liftedSignOnGrid(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  Grid<D> grid(sites, simplex, query);
  Rows<D> rows{};
  std::array<Int128, D + 1> lifts{};
  for (int k = 0; k <= D; ++k) {
    rows[k] = grid.offset(simplex[k]);
    lifts[k] = grid.lift(simplex[k], rows[k]);
  }
  if (!grid.isExact()) {
    return std::nullopt;
  }
  ProductSum sum;
  // Unrolled, the volumes share their minors.
  POWERCELLS_UNROLL
  for (int k = 0; k <= D; ++k) {
    const auto volume = volumeOf<D>(rows, facetCorners<D>[k]);
    const auto lift = digitsOf(lifts[k]);
    for (int i = 0; i < D; ++i) {
      sum.add(volume[i], lift[0], i);
      sum.add(volume[i], lift[1], i + 1);
    }
  }
  return D % 2 == 0 ? sum.sign() : -sum.sign();
}

POWERCELLS_INSTANTIATE(orientationOnGrid);
POWERCELLS_INSTANTIATE(liftedSignOnGrid);

} // namespace powercells
