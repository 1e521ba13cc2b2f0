#include "solver/labels/LabelFit.h"

#include "algebra/QuasiNewton.h"
#include "solver/labels/LostGrains.h"
#include "solver/labels/SmoothCount.h"
#include "support/Error.h"

#include <optional>
#include <utility>

namespace powercells {
namespace {

/// Newton's step for each grain's constant and gradient alone. Its other numbers are divided by
/// its mean curvature, and the sharpness by that of all.
template <int D>
class GrainScaling final : public Preconditioner {
public:
  using Sums = typename GrainModel<D>::Sums;

  GrainScaling(const GrainModel<D>& model, const std::vector<Sums>& curvatures) {
    double total = 1;
    for (int i = 0; i < model.size(); ++i) {
      const Sums own = model.inOwnCoordinates(curvatures[i], i);
      const double floor = 0.02 * model.voxelCountOf(i) + 0.3;
      inverses_.push_back((own + floor * Sums::Identity()).inverse().template cast<float>());
      factors_.push_back(static_cast<float>(1 / (2 * own.trace() + floor)));
      total += own(0, 0);
    }
    inverses_.emplace_back(Sums::Identity().template cast<float>() * static_cast<float>(1 / total));
    factors_.push_back(0);
  }

  void apply(Direction& gradient) const override {
    for (int i = 0; i < gradient.cols(); ++i) {
      gradient.col(i).head<D + 1>() = inverses_[i] * gradient.col(i).head<D + 1>();
      gradient.col(i).tail(gradient.rows() - D - 1) *= factors_[i];
    }
  }

  double squaredNorm(const Direction& gradient) const override {
    Direction scaled = gradient;
    apply(scaled);
    return scaled.cwiseProduct(gradient).cast<double>().sum();
  }

private:
  std::vector<Eigen::Matrix<float, D + 1, D + 1>> inverses_;
  std::vector<float> factors_;
};

template <int D>
class LabelDescent {
public:
  LabelDescent(const GrainModel<D>& model, const Execution& execution)
      : model_(model), execution_(execution), numbers_(model.start()) {}

  /// From now on it counts about this share of the voxels. Borders that have hardened on fewer are
  /// blurred again.
  void sample(const GrainMap<D>& map, double share) {
    numbers_(0, model_.size()) -= count_ ? 1 : 0;
    count_.emplace(map, model_, share, execution_);
    mostMatched_ = -1;
  }

  /// Of all that were tried, those that matched most.
  const TensorSites<D>& best() const { return best_; }

  /// By L-BFGS. Its effort is counted in voxels and not in seconds, so that results never vary.
  void descend(double q) {
    auto value = evaluate(numbers_, q);
    Direction gradient = model_.gradientOf(numbers_, value.sums).template cast<float>();
    const GrainScaling<D> scaling(model_, value.curvatures);
    QuasiNewton memory(execution_);
    Direction step;
    double formerLoss = infinity;
    for (int taken = 0; taken < std::clamp(40'000'000 / count_->size(), 60, 600); ++taken) {
      if (taken % 20 == 0 && !(value.loss + 0.1 < 0.999 * std::exchange(formerLoss, value.loss))) {
        break;
      }
      memory.findStep(gradient, scaling, step);
      // A speck of a grain may ask for any step, and must not hold back the rest.
      const Eigen::VectorXf sizes = step.cwiseAbs().colwise().maxCoeff();
      step *= sizes.cwiseMax(1).cwiseInverse().asDiagonal();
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
    auto value = count_->at(sites, q, execution_);
    if (value.matched > mostMatched_) {
      mostMatched_ = value.matched;
      best_ = sites;
    }
    return value;
  }

  const GrainModel<D>& model_;
  std::optional<SmoothCount<D>> count_;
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
  LabelDescent<D> descent(model, alone);
  // A fine map starts on a small sample, whose steps are cheap enough to go far.
  const double share = std::max(4e4, 200.0 * model.size()) / count(map.grains);
  const bool isFine = share < 0.5;
  descent.sample(map, isFine ? share : 1);
  constexpr std::array stages{0.2, 0.5, 1.0, 1.0};
  for (int stage = 0; stage < count(stages); ++stage) {
    execution.report(0.1 + 0.6 * stage / count(stages), "Fitting the cells");
    if (isFine && stage + 1 == count(stages)) {
      descent.sample(map, 1);
      descent.descend(0.5);
    }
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
