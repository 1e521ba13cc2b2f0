#include "curved/CurvedProblem.h"

#include <Eigen/Eigenvalues>

namespace powercells {

template <int D>
Vector<D> CurvedProblem<D>::bestOnFence(const Vector<D>& from, const Stiffness<D>& stiffness,
                                        const Vector<D>& step) const {
  const Vector<D> scales = metric.scalesAt(from).cwiseMax(1e-6 * metric.unit());
  const Stiffness<D> form = scales.asDiagonal() * stiffness * scales.asDiagonal();
  const double softest = leastEigenvalueOf<D>(form);
  Vector<D> best = from;
  double least = infinity;
  double squaredReach = infinity;
  const int turns = metric.isOnGlobe() ? 1 : 0;
  for (int turn = -turns; turn <= turns; ++turn) {
    const Vector<D> centre = from + step.cwiseQuotient(scales) + 360.0 * turn * Vector<D>::UnitX();
    fence->tree().boxes().forEachWithin(centre, squaredReach, [&](int facet) {
      const Facet<D> ends = fence->boundary().cornersOf(facet);
      const Vector<D> along = ends[1] - ends[0];
      const double share = (centre - ends[0]).dot(form * along) / along.dot(form * along);
      const Vector<D> place =
          share >= 1 ? ends[1] : Vector<D>(ends[0] + (share > 0 ? share : 0) * along);
      if (const double value = (place - centre).dot(form * (place - centre)); value < least) {
        least = value;
        squaredReach = softest > 0 ? least / softest : infinity;
        best = place;
      }
    });
  }
  return best;
}

template <int D>
double leastEigenvalueOf(const Stiffness<D>& matrix) {
  if constexpr (D == 2) {
    return matrix.trace() / 2 - Vector<2>((matrix(0, 0) - matrix(1, 1)) / 2, matrix(1, 0)).norm();
  } else {
    return Eigen::SelfAdjointEigenSolver<Stiffness<D>>()
        .computeDirect(matrix, Eigen::EigenvaluesOnly)
        .eigenvalues()[0];
  }
}

template struct CurvedProblem<2>;
template struct CurvedProblem<3>;
POWERCELLS_INSTANTIATE(leastEigenvalueOf);

} // namespace powercells
