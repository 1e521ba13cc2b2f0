#include "solver/energy/Siting.h"

#include "solver/energy/PlaceCost.h"

namespace powercells {
namespace {

/// The search for one generator's best place. It tries the best patches of the site array, and goes
/// down from the best of those by BFGS. Where that meets a jump or a boundary, it slides along.
template <int D>
class SiteSearch {
public:
  SiteSearch(const State<D>& state, int i, const Cost& cost, const Medium<D>& medium)
      : cost_(*cost.byPlace()), lambda_(cost.lambda()), medium_(medium), cell_(state.cell(i)),
        from_(state.generators[i].position), size_(state.sizeOf(i)),
        compliance_(Matrix::Identity() / (2 * cell_.mass)), best_{Vector<D>::Zero()} {
    cost_.check(inSpace(from_), cell_.mass);
    best_.score = scoreOf(best_.step);
    noise_ = 16 * epsilon * (std::abs(best_.score) + cell_.transport);
  }

  /// The step to the best place, given that to the nearest allowed one to the centroid.
  Vector<D> find(const Vector<D>& plain) {
    offer(plain);
    cost_.offerPlaces(inSpace<D>(from_ + cell_.toCentroid), cell_.mass, lambda_, best_.score,
                      [&](const Vector<3>& place) { offer(place.head<D>() - from_); });
    best_.gradient = gradientAt(best_.step);
    for (int round = 0; round < 30 && improve(); ++round) {
    }
    return best_.step;
  }

private:
  using Matrix = Eigen::Matrix<double, D, D>;

  struct Trial {
    Vector<D> step;
    double score = infinity;
    Vector<D> gradient = Vector<D>::Zero();
  };

  /// The place is rounded just as the step will round it, which matters at a jump.
  double scoreOf(const Vector<D>& step) const {
    return cell_.mass * (step - cell_.toCentroid).squaredNorm() +
           lambda_ * cost_.at(inSpace<D>(from_ + step), cell_.mass).value;
  }

  Vector<D> gradientAt(const Vector<D>& step) const {
    return 2 * cell_.mass * (step - cell_.toCentroid) +
           lambda_ * cost_.gradient(inSpace<D>(from_ + step), cell_.mass, D).template head<D>();
  }

  Trial allowedNear(const Vector<D>& step) const {
    const Vector<D> place = medium_.nearestAllowed(from_ + step);
    const Vector<D> allowed = place == from_ + step ? step : Vector<D>(place - from_);
    return {allowed, scoreOf(allowed)};
  }

  bool isBetter(double score) const { return score < best_.score - noise_ && std::isfinite(score); }

  bool offer(const Vector<D>& step) {
    const double nearest = cell_.mass * (step - cell_.toCentroid).squaredNorm();
    if (!std::isfinite(nearest) || !isBetter(scoreOf(step))) {
      return false;
    }
    const Trial trial = allowedNear(step);
    if (!isBetter(trial.score)) {
      return false;
    }
    best_ = trial;
    return true;
  }

  /// Near the least the scores differ by less than their rounding, but the slopes still tell.
  bool tryQuasiNewtonStep() {
    Trial trial = allowedNear(best_.step - compliance_ * best_.gradient);
    trial.gradient = gradientAt(trial.step);
    const Vector<D> move = trial.step - best_.step;
    const Vector<D> change = trial.gradient - best_.gradient;
    if (const double curvature = move.dot(change); curvature > 0.01 * move.norm() * change.norm()) {
      const Matrix across = Matrix::Identity() - move * change.transpose() / curvature;
      compliance_ = across * compliance_ * across.transpose() + move * move.transpose() / curvature;
    }
    if (isBetter(trial.score) || (std::abs(trial.score - best_.score) <= noise_ &&
                                  trial.gradient.norm() < best_.gradient.norm() / 2)) {
      best_ = trial;
      return true;
    }
    return false;
  }

  bool tryShorterSteps(Vector<D> move) {
    move /= std::max(1.0, move.norm() / (4 * size_));
    for (; move.norm() > 1e-7 * size_; move /= 4) {
      if (offer(best_.step + move)) {
        best_.gradient = gradientAt(best_.step);
        return true;
      }
    }
    return false;
  }

  bool improve() {
    const Vector<D> steepest = -best_.gradient / (2 * cell_.mass);
    if (!(steepest.norm() > 1e-13 * size_ && steepest.allFinite())) {
      return false;
    }
    // A step that fails has still shown the curvature.
    for (int tries = 0; tries < 2; ++tries) {
      if (tryQuasiNewtonStep()) {
        return true;
      }
    }
    bool hasMoved = tryShorterSteps(steepest);
    for (int axis = 0; axis < D; ++axis) {
      hasMoved |= tryShorterSteps(steepest[axis] * Vector<D>::Unit(axis));
    }
    return hasMoved;
  }

  const PlaceCost& cost_;
  double lambda_;
  const Medium<D>& medium_;
  const CellMoments<D>& cell_;
  Vector<D> from_;
  double size_;
  /// The inverse of the Hessian, as far as it is known.
  Matrix compliance_;
  Trial best_;
  double noise_ = 0;
};

} // namespace

template <int D>
void aimAtTheBestSites(State<D>& state, const Cost& cost, const Medium<D>& medium,
                       const Execution& execution) {
  if (cost.byPlace() == nullptr) {
    return;
  }
  state.spellOutTargets();
  execution.forEach(state.size(), 16, [&](int i) {
    Vector<D>& toTarget = state.moments.toTargets[i];
    if (state.cell(i).mass > 0) {
      SiteSearch<D> search(state, i, cost, medium);
      toTarget = state.isFixed(i) ? toTarget : search.find(toTarget);
    }
  });
}

template void aimAtTheBestSites(State<2>&, const Cost&, const Medium<2>&, const Execution&);
template void aimAtTheBestSites(State<3>&, const Cost&, const Medium<3>&, const Execution&);

} // namespace powercells
