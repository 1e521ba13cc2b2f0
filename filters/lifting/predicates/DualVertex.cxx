#include "lifting/predicates/DualVertex.h"

#include "lifting/predicates/Determinant.h"
#include "lifting/predicates/LiftedRow.h"
#include "lifting/predicates/Simplex.h"
#include "support/Compiler.h"

#include <algorithm>
#include <optional>

namespace powercells {
namespace {

template <typename Number, int D>
struct Fractions {
  std::array<Number, D> numerators;
  Number denominator;
};

/// The vertex relative to `origin`, by Cramer's rule.
template <typename Number, int D>
Fractions<Number, D> intersect(const Sites<D>& sites, const std::array<int, D>& others,
                               const WeightedPoint<D>& origin) {
  Rectangle<Number, D, D + 1> rows;
  for (int k = 0; k < D; ++k) {
    rows[k] = liftedRow<Number>(sites, others[k], origin);
  }
  const auto determinantWithLiftsIn = [&rows](int column) {
    Rectangle<Number, D> matrix;
    for (int k = 0; k < D; ++k) {
      for (int axis = 0; axis < D; ++axis) {
        matrix[k][axis] = rows[k][axis == column ? D : axis];
      }
    }
    return determinant<Number>(matrix);
  };
  Fractions<Number, D> result;
  for (int axis = 0; axis < D; ++axis) {
    result.numerators[axis] = determinantWithLiftsIn(axis);
  }
  const Number volume = determinantWithLiftsIn(-1);
  result.denominator = volume + volume;
  return result;
}

template <typename Real, int D>
std::optional<Vector<D>> roundedVertex(const Sites<D>& sites, const std::array<int, D>& others,
                                       const WeightedPoint<D>& origin, double accuracy) {
  const auto [numerators, denominator] = intersect<Rounded<Real>, D>(sites, others, origin);
  bool accurate = denominator.hasCertainSign();
  const Real inverse = accurate ? 1 / denominator.value : 0;
  Vector<D> vertex;
  for (int axis = 0; axis < D; ++axis) {
    const Real offset = numerators[axis].value * inverse;
    const Real magnitude = numerators[axis].magnitude + std::abs(offset) * denominator.magnitude;
    accurate &= std::numeric_limits<Real>::epsilon() * magnitude * std::abs(inverse) <= accuracy;
    vertex[axis] = static_cast<double>(origin.position[axis] + offset);
  }
  return accurate ? std::optional(vertex) : std::nullopt;
}

template <int D>
std::optional<Vector<D>> doubledVertex(const Sites<D>& sites, const std::array<int, D>& others,
                                       const WeightedPoint<D>& origin, double accuracy) {
  const auto [numerators, denominator] = intersect<Doubled, D>(sites, others, origin);
  bool accurate = denominator.hasCertainSign();
  Vector<D> vertex;
  for (int axis = 0; axis < D && accurate; ++axis) {
    const Doubled numerator = Doubled(origin.position[axis]) * denominator + numerators[axis];
    vertex[axis] = numerator.value / denominator.value;
    vertex[axis] += (numerator - Doubled(vertex[axis]) * denominator).value / denominator.value;
    const double magnitude = numerator.magnitude + std::abs(vertex[axis]) * denominator.magnitude;
    accurate = Doubled::precision * magnitude <= accuracy * std::abs(denominator.value);
  }
  return accurate ? std::optional(vertex) : std::nullopt;
}

template <int D>
Vector<D> exactVertex(const Sites<D>& sites, const std::array<int, D>& others,
                      const WeightedPoint<D>& origin) {
  const auto [numerators, denominator] = intersect<Dyadic, D>(sites, others, origin);
  Vector<D> vertex;
  for (int axis = 0; axis < D; ++axis) {
    vertex[axis] =
        quotient(Dyadic(origin.position[axis]) * denominator + numerators[axis], denominator);
  }
  return vertex;
}

template <int D>
void snapToAxisWall(const Wall<D>& wall, Vector<D>& vertex) {
  if (wall.isAcrossAnAxis()) {
    int axis = 0;
    wall.normal.cwiseAbs().maxCoeff(&axis);
    vertex[axis] = wall.offset / wall.normal[axis];
  }
}

} // namespace

template <int D>
Vector<D> dualVertex(const Sites<D>& sites, const std::array<int, D + 1>& simplex,
                     double accuracy) {
  const int corner = highestCorner<D>(simplex);
  const WeightedPoint<D>& origin = sites.point(simplex[corner]);
  const std::array<int, D> others = facetOf<D>(simplex, corner);

  std::optional<Vector<D>> rounded = roundedVertex<double, D>(sites, others, origin, accuracy);
  if (!rounded) {
    rounded = roundedVertex<WidestFloat, D>(sites, others, origin, accuracy);
  }
  if (!rounded) {
    rounded = doubledVertex<D>(sites, others, origin, accuracy);
  }
  Vector<D> vertex = rounded ? *rounded : exactVertex<D>(sites, others, origin);
  for (const int site : others) {
    if (sites.isWall(site)) {
      snapToAxisWall(sites.wall(site), vertex);
    }
  }
  return vertex;
}

POWERCELLS_INSTANTIATE(dualVertex);

} // namespace powercells
