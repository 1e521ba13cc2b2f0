#include "solver/labels/LabelFit.h"

#include "algebra/QuasiNewton.h"
#include "solver/labels/LostGrains.h"
#include "solver/labels/SmoothCount.h"
#include "support/Error.h"

#include <utility>

namespace powercells {
namespace {

/// Divides each grain's numbers by its curvature, and the sharpness by that of all.
class GrainScaling final : public Preconditioner {
public:
  explicit GrainScaling(const std::vector<double>& curvatures) : factors_(curvatures.size() + 1) {
    double total = 1;
    for (int i = 0; i < count(curvatures); ++i) {
      factors_[i] = static_cast<float>(1 / (curvatures[i] + 1));
      total += curvatures[i];
    }
    factors_[count(curvatures)] = static_cast<float>(1 / total);
  }

  void apply(Direction& gradient) const override { gradient *= factors_.asDiagonal(); }
  double squaredNorm(const Direction& gradient) const override {
    return gradient.colwise().squaredNorm().dot(factors_);
  }

private:
  Eigen::VectorXf factors_;
};

template <int D>
class LabelDescent {
public:
  LabelDescent(const GrainMap<D>& map, const GrainModel<D>& model, const Execution& execution)
      : model_(model), count_(map, model, execution), execution_(execution),
        numbers_(model.start()) {}

  /// Of all that were tried, those that matched most.
  const TensorSites<D>& best() const { return best_; }

  /// By L-BFGS. Its effort is counted in voxels and not in seconds, so that results never vary.
  void descend(double q) {
    auto value = evaluate(numbers_, q);
    Direction gradient = model_.gradientOf(numbers_, value.sums).template cast<float>();
    const GrainScaling scaling(value.curvatures);
    QuasiNewton memory(execution_);
    Direction step;
    double formerLoss = infinity;
    for (int taken = 0; taken < std::clamp(40'000'000 / count_.size(), 60, 600); ++taken) {
      if (taken % 20 == 0 && !(value.loss + 0.1 < 0.999 * std::exchange(formerLoss, value.loss))) {
        break;
      }
      memory.findStep(gradient, scaling, step);
      step /= std::max(step.cwiseAbs().maxCoeff(), 1.0F);
      auto next = evaluate(numbers_ + step.cast<double>(), q);
      for (int tries = 0; tries < 5 && !(next.loss < value.loss); ++tries) {
        step /= 3;
        next = evaluate(numbers_ + step.cast<double>(), q);
      }
      if (!(next.loss < value.loss)) {
        break;
      }
      numbers_ += step.cast<double>();
      value = std::move(next);
      const Direction former =
          std::exchange(gradient, model_.gradientOf(numbers_, value.sums).template cast<float>());
      memory.remember(step, gradient - former, scaling);
    }
  }

private:
  typename SmoothCount<D>::Value evaluate(const Eigen::MatrixXd& numbers, double q) {
    const TensorSites<D> sites = model_.sitesOf(numbers);
    auto value = count_.at(sites, q, execution_);
    if (value.matched > mostMatched_) {
      mostMatched_ = value.matched;
      best_ = sites;
    }
    return value;
  }

  const GrainModel<D>& model_;
  SmoothCount<D> count_;
  const Execution& execution_;
  Eigen::MatrixXd numbers_;
  TensorSites<D> best_;
  double mostMatched_ = -1;
};

} // namespace

template <int D>
FittedCells<D> fitToLabels(const GrainMap<D>& map, bool isAnisotropic, const Execution& execution) {
  const GrainModel<D> model(map, isAnisotropic);
  if (model.overlap() > 30) {
    throw InputError("The voxels of each of the ", model.size(),
                     " labels are scattered among the "
                     "others, so they are no grains. Choose a `LabelArray` that has a number for "
                     "each grain, as the filter Connectivity makes.");
  }
  const Execution alone = execution.alone();
  LabelDescent<D> descent(map, model, alone);
  constexpr std::array stages{0.2, 0.5, 1.0, 1.0};
  for (int stage = 0; stage < count(stages); ++stage) {
    execution.report(0.1 + 0.6 * stage / count(stages), "Fitting the cells");
    descent.descend(stages[stage]);
  }
  TensorSites<D> sites = descent.best();
  model.normalise(sites);
  const PointGroups<D> voxels(map.places, alone);
  isAnisotropic ? giveEachGrainAVoxel(sites, map, voxels, alone)
                : giveEachGrainACell(sites, map, model, alone);
  const std::vector<int> winners = voxels.winners(sites, alone);
  const double matched = alone.sum(count(winners), 1 << 16,
                                   [&](int k) { return winners[k] == map.grains[k] ? 1 : 0; });
  return {std::move(sites), matched / count(winners)};
}

POWERCELLS_INSTANTIATE(fitToLabels);

} // namespace powercells
