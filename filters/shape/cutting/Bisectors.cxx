#include "shape/cutting/Bisectors.h"

#include "lifting/predicates/Determinant.h"
#include "lifting/predicates/LiftedRow.h"

namespace powercells {
namespace {

/// By how much the other site's power exceeds the own one's, at each corner.
template <typename Number, int D, int K>
std::array<Number, K> excessAt(const Sites<D>& sites, int own, int other,
                               const Corners<D, K>& corners) {
  const WeightedPoint<D>& origin = sites.point(own);
  const std::array<Number, D + 1> row = liftedRow<Number>(sites, other, origin);
  std::array<Number, K> excess;
  for (int k = 0; k < K; ++k) {
    Number along = row[0] * Number::difference(corners[k][0], origin.position[0]);
    for (int axis = 1; axis < D; ++axis) {
      along = along + row[axis] * Number::difference(corners[k][axis], origin.position[axis]);
    }
    excess[k] = row[D] - (along + along);
  }
  return excess;
}

/// Shares that are not yet divided by their sum, which comes last.
template <typename Number, int D, int K>
std::array<Number, K + 1> meetingOfSites(const Sites<D>& sites,
                                         const std::array<int, std::size_t{K}>& equals,
                                         const Corners<D, K>& corners) {
  const std::array<Number, K> a = excessAt<Number, D, K>(sites, equals[0], equals[1], corners);
  if constexpr (K == 2) {
    return {a[1], -a[0], a[1] - a[0]};
  } else {
    const std::array<Number, K> b = excessAt<Number, D, K>(sites, equals[0], equals[2], corners);
    std::array<Number, K + 1> shares{minorOf(a, b, 1, 2), minorOf(a, b, 2, 0), minorOf(a, b, 0, 1)};
    shares[3] = shares[0] + shares[1] + shares[2];
    return shares;
  }
}

} // namespace

template <int D>
int signOfLines(const Sites<D>& sites, int own, const Facet<D>& facet,
                const std::array<int, std::size_t{D}>& lines) {
  Rectangle<Dyadic, D> rows;
  for (int k = 0; k < D; ++k) {
    if (lines[k] >= 0) {
      rows[k] = excessAt<Dyadic, D, D>(sites, own, lines[k], facet);
    } else {
      rows[k][~lines[k]] = Dyadic(1);
    }
  }
  if (const int sign = determinant<Dyadic>(rows).sign(); sign != 0) {
    return sign;
  }
  // Raising a neighbour's weight lowers its line alike at all corners. Raising the own weight
  // raises every neighbour's. The site of lowest rank that makes a difference decides.
  std::pair<Rank, int> decisive{std::numeric_limits<Rank>::max(), 0};
  Dyadic total;
  for (int k = 0; k < D; ++k) {
    if (lines[k] < 0) {
      continue;
    }
    Rectangle<Dyadic, D> raised = rows;
    raised[k].fill(Dyadic(1));
    const Dyadic slope = determinant<Dyadic>(raised);
    total = total + slope;
    decisive =
        slope.sign() != 0 ? std::min(decisive, {sites.rank(lines[k]), -slope.sign()}) : decisive;
  }
  return total.sign() != 0 && sites.rank(own) < decisive.first ? total.sign() : decisive.second;
}

template <int D, int K>
Vector<K> sharesOfMeeting(const Sites<D>& sites, std::array<int, std::size_t{K}> equals,
                          const Corners<D, K>& corners, double tolerance) {
  std::sort(equals.begin(), equals.end());
  const double size = (corners[1] - corners[0]).norm() + (corners[K - 1] - corners[0]).norm();
  const auto rounded = meetingOfSites<Rounded<double>, D, K>(sites, equals, corners);
  if (rounded[K].hasCertainSign() &&
      epsilon * rounded[K].magnitude * size <= tolerance * std::abs(rounded[K].value)) {
    return Vector<K>::NullaryExpr(
        [&](Eigen::Index k) { return rounded[k].value / rounded[K].value; });
  }
  const auto exact = meetingOfSites<Dyadic, D, K>(sites, equals, corners);
  return Vector<K>::NullaryExpr(
      [&](Eigen::Index k) { return exact[k].sign() != 0 ? quotient(exact[k], exact[K]) : 0; });
}

POWERCELLS_INSTANTIATE(signOfLines);
template Vector<2> sharesOfMeeting<2, 2>(const Sites<2>&, std::array<int, 2>, const Corners<2, 2>&,
                                         double);
template Vector<2> sharesOfMeeting<3, 2>(const Sites<3>&, std::array<int, 2>, const Corners<3, 2>&,
                                         double);
template Vector<3> sharesOfMeeting<3, 3>(const Sites<3>&, std::array<int, 3>, const Corners<3, 3>&,
                                         double);

} // namespace powercells
