#include "solver/energy/Siting.h"

#include "solver/energy/PlaceCost.h"

#include <Eigen/Eigenvalues>

namespace powercells {
namespace {

/// The search for one generator's best place. It tries the best patches of the site array, and goes
/// down from the best of those by BFGS. Where that meets a jump or a boundary, it slides along.
/// It takes the transport for quadratic, with the right slope and this many times the stiffness.
template <int D>
class SiteSearch {
public:
  SiteSearch(const State<D>& state, int i, const Cost& cost, const Confinement<D>& confinement,
             double caution)
      : cost_(*cost.byPlace()), lambda_(cost.lambda()), confinement_(confinement),
        cell_(state.cell(i)), from_(state.generators[i].position), size_(state.sizeOf(i)),
        distance_(state.distance()), stiffness_(caution * state.stiffnessOf(i)),
        toLeast_(cell_.toCentroid / caution),
        compliance_(Matrix::Identity() / (2 * stiffness_.trace() / D)), best_{Vector<D>::Zero()} {
    cost_.check(inSpace(from_), cell_.mass);
    best_.score = scoreOf(best_.step);
    noise_ = 16 * epsilon * (std::abs(best_.score) + cell_.transport);
  }

  /// The step to the best place, given that to the nearest allowed one to the centroid.
  Vector<D> find(const Vector<D>& plain) {
    offer(plain);
    const Vector<D> centre = distance_.moved(from_, toLeast_);
    const double softest = stiffness_.template selfadjointView<Eigen::Lower>().eigenvalues()[0] *
                           distance_.scalesAt(centre).cwiseAbs2().minCoeff();
    cost_.offerPlaces(
        inSpace(centre), cell_.mass, softest, lambda_, best_.score,
        [&](const Vector<3>& place) { offer(distance_.stepBetween(from_, place.head<D>())); });
    best_.gradient = gradientAt(best_.step);
    for (int round = 0; round < 30 && improve(); ++round) {
    }
    return best_.step;
  }

  /// The place is rounded just as the step will round it, which matters at a jump.
  double costAfter(const Vector<D>& step) const {
    return lambda_ * cost_.at(inSpace(distance_.moved(from_, step)), cell_.mass).value;
  }

private:
  using Matrix = Eigen::Matrix<double, D, D>;

  struct Trial {
    Vector<D> step;
    double score = infinity;
    Vector<D> gradient = Vector<D>::Zero();
  };

  double transportAt(const Vector<D>& step) const {
    return (step - toLeast_).dot(stiffness_ * (step - toLeast_));
  }

  double scoreOf(const Vector<D>& step) const { return transportAt(step) + costAfter(step); }

  Vector<D> gradientAt(const Vector<D>& step) const {
    const Vector<D> place = distance_.moved(from_, step);
    const Vector<D> slopes = cost_.gradient(inSpace(place), cell_.mass, D).template head<D>();
    return 2 * stiffness_ * (step - toLeast_) +
           lambda_ * slopes.cwiseQuotient(distance_.scalesAt(place));
  }

  Trial allowedNear(const Vector<D>& step) const {
    const Vector<D> wanted = distance_.moved(from_, step);
    const Vector<D> place = confinement_.nearestTo(wanted);
    const Vector<D> allowed = place == wanted ? step : distance_.stepBetween(from_, place);
    return {allowed, scoreOf(allowed)};
  }

  bool isBetter(double score) const { return score < best_.score - noise_ && std::isfinite(score); }

  bool offer(const Vector<D>& step) {
    if (!std::isfinite(transportAt(step)) || !isBetter(scoreOf(step))) {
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
    const Vector<D> steepest = -best_.gradient / (2 * stiffness_.trace() / D);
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
  const Confinement<D>& confinement_;
  const CellMoments<D>& cell_;
  Vector<D> from_;
  double size_;
  const Distance<D>& distance_;
  Matrix stiffness_;
  Vector<D> toLeast_;
  /// The inverse of the Hessian, as far as it is known.
  Matrix compliance_;
  Trial best_;
  double noise_ = 0;
};

/// A step that the true transport does not bear out is sought again, with more caution.
template <int D>
Vector<D> stepToTheBestSite(const State<D>& state, int i, const Cost& cost, const Medium<D>& medium,
                            const CellFinder<D>& finder) {
  const Confinement<D> confinement = medium.confinement();
  const double trustedStep = medium.traits().isSmooth ? 1e-3 * state.sizeOf(i) : 0;
  for (const double caution : {1, 3, 10, 100}) {
    SiteSearch<D> search(state, i, cost, confinement, caution);
    Vector<D> step = search.find(state.toTarget(i));
    if (step.norm() < trustedStep ||
        finder.transportAfter(state, i, step) + search.costAfter(step) <=
            state.cell(i).transport + search.costAfter(Vector<D>::Zero())) {
      return step;
    }
  }
  return Vector<D>::Zero();
}

/// Of the free candidates near a cell's centroid that can take its mass, the one that lowers its
/// energy most, or −1.
template <int D>
int bestCandidateFor(const State<D>& state, int i, const std::vector<bool>& isTaken,
                     const Cost& cost, const Medium<D>& medium, const CellFinder<D>& finder) {
  const CandidateSites<D>& list = *medium.confinement().list();
  const CellMoments<D>& cell = state.cell(i);
  const Vector<D>& from = state.generators[i].position;
  const bool hasPrices = cost.byPlace() != nullptr;
  const double price = cost(cell.mass, from).value;
  std::optional<double> transport;
  std::pair best(1e-10 * (cell.transport + std::abs(price)), -1);
  for (const int k :
       list.freeNear(state.distance().moved(from, cell.toCentroid), hasPrices ? 24 : 6, isTaken)) {
    const Vector<D> step = medium.domain().shortest(state.distance().stepBetween(from, list[k]));
    const double discount = price - cost(cell.mass, list[k]).value;
    const bool isFarther = (step - cell.toCentroid).norm() > 2 * cell.toCentroid.norm();
    if ((isFarther && discount <= 0) ||
        !medium.massRangeOf(state.seedIds[i], list[k]).canHold(cell.mass)) {
      continue;
    }
    transport = transport ? *transport : finder.transportAfter(state, i, Vector<D>::Zero());
    if (const double gain = discount + *transport - finder.transportAfter(state, i, step);
        gain > best.first) {
      best = {gain, k};
    }
  }
  return best.second;
}

/// Of two that want one candidate, the first gets it.
template <int D>
void aimAtCandidates(State<D>& state, const Cost& cost, const Medium<D>& medium,
                     const CellFinder<D>& finder, const Execution& execution) {
  const CandidateSites<D>& list = *medium.confinement().list();
  std::vector<bool> isTaken = list.takenBy(state);
  std::vector<int> wanted(state.size(), -1);
  execution.forEach(state.size(), 16, [&](int i) {
    if (state.cell(i).mass > 0 && !state.isFixed(i)) {
      wanted[i] = bestCandidateFor(state, i, isTaken, cost, medium, finder);
    }
  });
  state.moments.toTargets.assign(state.size(), Vector<D>::Zero());
  for (int i = 0; i < state.size(); ++i) {
    if (const int k = wanted[i]; k >= 0 && !isTaken[k]) {
      isTaken[k] = true;
      state.moments.toTargets[i] = medium.domain().shortest(
          state.distance().stepBetween(state.generators[i].position, list[k]));
    }
  }
}

} // namespace

template <int D>
void aimAtTheBestSites(State<D>& state, const Cost& cost, const Medium<D>& medium,
                       const CellFinder<D>& finder, const Execution& execution) {
  if (medium.confinement().list() != nullptr) {
    return aimAtCandidates(state, cost, medium, finder, execution);
  }
  if (cost.byPlace() == nullptr) {
    return;
  }
  state.spellOutTargets();
  execution.forEach(state.size(), 16, [&](int i) {
    if (state.cell(i).mass > 0 && state.isFixed(i)) {
      cost.byPlace()->check(inSpace(state.generators[i].position), state.cell(i).mass);
    } else if (state.cell(i).mass > 0) {
      state.moments.toTargets[i] = stepToTheBestSite(state, i, cost, medium, finder);
    }
  });
}

POWERCELLS_INSTANTIATE(aimAtTheBestSites);

} // namespace powercells
