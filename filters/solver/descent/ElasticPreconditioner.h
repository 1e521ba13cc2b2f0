#pragma once

#include "algebra/GridHierarchy.h"
#include "solver/descent/ChebyshevPreconditioner.h"
#include "solver/descent/LloydPreconditioner.h"
#include "solver/energy/Evaluator.h"

namespace powercells {

/// The step of Algorithm 1, plus smooth motions of many cells at once.
///
/// A relaxed diagram is like an elastic solid: a wave of length L is softer than a single cell of
/// size h by about (h/L)², and Algorithm 1 is slow for that reason. This adds to its step the
/// response of such a solid on each of a series of grids (Bramble, Pasciak and Xu 1990). Nominal
/// masses grow where the motion expands.
///
/// Walls, and changes in the density, anchor the solid. Long waves are not soft there.
///
/// Where a diagram is dear, a ChebyshevPreconditioner takes the place of Algorithm 1's step.
template <int D>
class ElasticPreconditioner final : public LloydPreconditioner<D> {
public:
  /// It may evaluate some other states, to measure the anchoring.
  ElasticPreconditioner(const State<D>& state, const Surrogate& surrogate,
                        const Surrogate::Units& units, Evaluator<D>& evaluator);

  void prepare(State<D>& state) override;
  void apply(Direction& gradient) const override;
  double squaredNorm(const Direction& gradient) const override;

private:
  using Field = typename GridHierarchy<D>::Field;
  using Sample = typename GridHierarchy<D>::Sample;
  using Footing = typename GridHierarchy<D>::Footing;

  std::vector<Field> measureAnchoring(const Surrogate::Units& units, Evaluator<D>& evaluator) const;
  /// It is not kept, since it would add to the peak of memory while the cells are measured.
  Footing footing() const { return grids_.footingOf(this->state().generators); }
  std::vector<Field> forcesOnNodes(const Footing& feet, const Direction& gradient) const;
  /// The growth of a nominal mass for a unit of divergence on the grids.
  float expansionOf(int i) const { return this->massOf(i) / finestSpacing_; }

  bool hasChebyshevFor(Eigen::Index cellCount) const {
    return chebyshev_ && chebyshev_->cellCount() == cellCount;
  }
  void applyLocally(Direction& gradient) const;

  Evaluator<D>& evaluator_;
  int stepsTaken_ = 0;
  std::optional<ChebyshevPreconditioner<D>> chebyshev_;
  float finestSpacing_;
  GridHierarchy<D> grids_;
  /// For each level, a node's displacement for a unit of force.
  std::vector<Field> compliances_;
};

} // namespace powercells
