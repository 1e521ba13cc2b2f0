#pragma once

#include "diagram/Moments.h"
#include "geometry/Quadrature.h"
#include "geometry/SimplexMesh.h"
#include "support/Random.h"

namespace powercells {

/// Of density 1 over a simplex of this measure, about the origin.
template <int D, int K>
Moments<D> momentsOf(const Corners<D, K>& corners, double measure) {
  Vector<D> sum = Vector<D>::Zero();
  double squares = 0;
  for (const Vector<D>& corner : corners) {
    sum += corner;
    squares += corner.squaredNorm();
  }
  return {measure, measure * (1.0 / K) * sum,
          measure * (1.0 / (K * (K + 1))) * (squares + sum.squaredNorm())};
}

/// The same over the simplex between the origin and a facet.
template <int D>
Moments<D> momentsOfCone(const Facet<D>& facet, double volume) {
  const Moments<D> base = momentsOf<D, D>(facet, volume);
  return {volume, base.first * (D / (D + 1.0)), base.second * (D / (D + 2.0))};
}

/// The same for a density that is linear between values at the corners.
template <int D, int K>
Moments<D> momentsOf(const Corners<D, K>& corners, double measure,
                     const std::array<double, std::size_t{K}>& values) {
  Vector<D> sum = Vector<D>::Zero();
  Vector<D> weighted = Vector<D>::Zero();
  double total = 0;
  double squares = 0;
  double weightedSquares = 0;
  for (int k = 0; k < K; ++k) {
    sum += corners[k];
    weighted += values[k] * corners[k];
    total += values[k];
    squares += corners[k].squaredNorm();
    weightedSquares += values[k] * corners[k].squaredNorm();
  }
  return {measure * (1.0 / K) * total, measure * (1.0 / (K * (K + 1))) * (total * sum + weighted),
          measure * (1.0 / (K * (K + 1) * (K + 2))) *
              (total * (sum.squaredNorm() + squares) + 2 * (sum.dot(weighted) + weightedSquares))};
}

template <int D, int K>
Vector<D> pointAt(const Vector<K>& shares, const Corners<D, K>& corners) {
  Vector<D> step = Vector<D>::Zero();
  for (int k = 1; k < K; ++k) {
    step += shares[k] * (corners[k] - corners[0]);
  }
  return corners[0] + step;
}

/// ∫ y yᵀ ρ over a simplex, for y = (x, 1) and a polynomial ρ(x) of degree up to 3.
template <int D, int K, typename DensityAt>
Eigen::Matrix<double, D + 1, D + 1> productMomentsOf(const Corners<D, K>& corners, double measure,
                                                     const DensityAt& densityAt) {
  Eigen::Matrix<double, D + 1, D + 1> sum = Eigen::Matrix<double, D + 1, D + 1>::Zero();
  for (const SimplexNode<K>& node : quinticRule<K>()) {
    Vector<D + 1> y = Vector<D + 1>::Ones();
    y.template head<D>() = pointAt<D, K>(node.shares, corners);
    sum.noalias() +=
        measure * node.weight * densityAt(Vector<D>(y.template head<D>())) * y * y.transpose();
  }
  return sum;
}

/// The same for density 1.
template <int D, int K>
Eigen::Matrix<double, D + 1, D + 1> productMomentsOf(const Corners<D, K>& corners, double measure) {
  Eigen::Matrix<double, D + 1, K + 1> points = Eigen::Matrix<double, D + 1, K + 1>::Ones();
  for (int k = 0; k < K; ++k) {
    points.col(k).template head<D>() = corners[k];
  }
  points.col(K) = points.template leftCols<K>().rowwise().sum();
  return measure / (K * (K + 1)) * points * points.transpose();
}

/// The shares of the corners in a uniformly random point.
template <int K>
Vector<K> anyShares(Random& random) {
  const Vector<K> lengths =
      Vector<K>::NullaryExpr([&random] { return epsilon - std::log(1 - random.uniform()); });
  return lengths / lengths.sum();
}

} // namespace powercells
