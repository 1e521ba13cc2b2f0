#pragma once

#include "solver/GridHierarchy.h"
#include "solver/Surrogate.h"

namespace powercells {

/// The step of Algorithm 1, plus smooth motions of many cells at once.
///
/// A relaxed diagram is like an elastic solid: a wave of length L is softer than a single cell of
/// size h by about (h/L)², and Algorithm 1 is slow for that reason. This adds to its step the
/// response of such a solid on each of a series of grids (Bramble, Pasciak and Xu 1990). Nominal
/// masses grow where the motion expands.
template <int D>
class ElasticPreconditioner final : public Preconditioner {
public:
  /// It reads the state and the surrogate as they are when it is applied.
  ElasticPreconditioner(const Domain<D>& domain, const State<D>& state, const Surrogate& surrogate,
                        const Surrogate::Units& units, const Execution& execution);

  void apply(Direction& gradient) override;
  double squaredNorm(const Direction& gradient) override;

private:
  using Field = Eigen::Matrix<float, D, Eigen::Dynamic>;

  void measureCompliances();
  /// Fills the fields with the forces on each level.
  void gatherForces(const Direction& gradient);
  float massOf(int i) const { return static_cast<float>(state_.cell(i).mass / units_.mass); }
  Eigen::Matrix<float, D + 1, 1> lloydStep(const Direction& gradient, int i) const;

  const State<D>& state_;
  const Surrogate& surrogate_;
  Surrogate::Units units_;
  const Execution& execution_;
  double finestSpacing_;
  GridHierarchy<D> grids_;
  /// For each level, a node's displacement for a unit of force.
  std::vector<Field> compliances_;
  std::vector<Field> fields_;
};

} // namespace powercells
