#include "solver/transport/Transport.h"

#include "algebra/Laplacian.h"
#include "support/Error.h"

#include <cassert>

namespace powercells {
namespace {

/// Just enough to fix the constant that may be added to the weights.
constexpr double leak = 1e-13;

} // namespace

using Eigen::VectorXd;

template <int D>
Transport<D>::Transport(const Medium<D>& medium, CellFinder<D>& finder, State<D> state,
                        MassRanges ranges, const Execution& execution)
    : medium_(medium), execution_(execution), finder_(finder), state_(std::move(state)),
      ranges_(std::move(ranges)), masses_(state_.size()), volumes_(state_.size()),
      localRegularizations_(VectorXd::Zero(state_.size())) {}

template <int D>
VectorXd Transport<D>::offsets() const {
  return VectorXd::NullaryExpr(state_.size(), [&](Eigen::Index i) {
    return state_.generators[i].weight - ranges_.ownWeights()[i];
  });
}

template <int D>
void Transport<D>::evaluate(const VectorXd& offsets) {
  if (!offsets.allFinite()) {
    throw InputError(
        "The weights overflow while the masses are fitted. Move the seeds nearer to the "
        "domain, or make their masses less unequal.");
  }
  const VectorXd allowed = ranges_.allowed(offsets);
  for (int i = 0; i < state_.size(); ++i) {
    state_.generators[i].weight = ranges_.ownWeights()[i] + allowed[i];
  }
  state_.moments.toTargets.clear();
  finder_.measure(state_, execution_);
  assert(state_.isMeasured());
  state_.pinFixed();
  ++evaluations_;
  for (int i = 0; i < state_.size(); ++i) {
    masses_[i] = state_.cell(i).mass;
    volumes_[i] = state_.cell(i).volume;
  }
  targets_ = ranges_.targetsAt(this->offsets(), masses_);
}

template <int D>
void Transport<D>::prepare() {
  giveEveryGeneratorACell();
  regularization_ =
      medium_.traits().mayHaveVoids ? 0.03 * lacks().template lpNorm<1>() / volumes_.sum() : 0;
  localRegularizations_.setZero(state_.size());
  stride_ = 1;
}

template <int D>
void Transport<D>::giveEveryGeneratorACell() {
  if (!hidesAny()) {
    return;
  }
  const VectorXd start = offsets();
  const VectorXd safe = medium_.weightsThatHideNone(state_.generators) - ranges_.ownWeights();
  // That moves the cells by a small part of their width.
  retreatTowards(safe, 0.03 * std::pow(state_.size(), -1.0 / medium_.dimension()),
                 VectorXd::Zero(state_.size()));
  if (reviveHidden(leastVolumes())) {
    return;
  }
  for (const double share : {0.001, 0.03, 0.3, 1.0}) {
    evaluate(share * safe + (1 - share) * start);
    if (!hidesAny()) {
      return;
    }
  }
}

/// What each cell would need if it were as dense as the densest.
template <int D>
VectorXd Transport<D>::leastVolumes() const {
  const double densest =
      (volumes_.array() > 0).select(masses_.array() / volumes_.array(), 0).maxCoeff();
  return targets_ / densest;
}

template <int D>
std::vector<Hidden> Transport<D>::hiddenOnes(const VectorXd& volumes) const {
  std::vector<Hidden> hidden;
  for (int i = 0; i < state_.size(); ++i) {
    if (isHidden(i)) {
      hidden.push_back({i, std::pow(volumes[i], 1.0 / medium_.dimension())});
    }
  }
  return hidden;
}

/// Hidden generators first get cells of these volumes, which are too small to hide others. A blend
/// of two sets of weights gives each cell at least that blend of its two shapes. So in a convex
/// domain all have cells afterwards, however many were hidden and however thin they are.
template <int D>
void Transport<D>::retreatTowards(const VectorXd& safe, double share, const VectorXd& volumes) {
  finder_.revive(hiddenOnes(volumes), state_.generators, execution_);
  evaluate(share * safe + (1 - share) * offsets());
}

/// Brings back generators without a cell, at about these volumes, unless they are many. One may
/// hide another, so each try makes them smaller.
template <int D>
bool Transport<D>::reviveHidden(const VectorXd& volumes) {
  for (int tries = 0, most = state_.size() / 8 + 3;; ++tries) {
    const std::vector<Hidden> hidden =
        hiddenOnes(std::ldexp(1, -tries * medium_.dimension()) * volumes);
    if (hidden.empty() || tries == 10 || count(hidden) > std::min(most, state_.size() - 1)) {
      return hidden.empty();
    }
    most = count(hidden) + 2;
    finder_.revive(hidden, state_.generators, execution_);
    evaluate(offsets());
  }
}

/// A cell that gained far more than it was meant to has met a density that its faces did not show.
template <int D>
void Transport<D>::noteOvershoots(const VectorXd& lacking, double errorBefore) {
  for (int i = 0; i < state_.size(); ++i) {
    const double excess = masses_[i] - targets_[i] + (1 - stride_) * lacking[i];
    const double expected = std::abs(lacking[i]) + std::min(1.0, errorBefore) * targets_[i];
    if (excess > stride_ * expected / 2 && volumes_[i] > 0) {
      localRegularizations_[i] = std::max(localRegularizations_[i], excess / volumes_[i]);
    }
  }
}

/// A cell would be empty at the weight that closes its reach. The slope of the chord to there
/// stands in for rims that are yet to open.
template <int D>
void Transport<D>::addLinksOfRims(const FaceIntegrals<D>& integrals, double regularization,
                                  Entries& links) const {
  double sum = 0;
  for (const auto& [i, bare, conductance] : integrals.rims) {
    links.emplace_back(i, Laplacian::ground,
                       conductance + (regularization + localRegularizations_[i]) * bare);
    sum += conductance;
  }
  const double ceiling = medium_.distance().ceiling();
  for (int i = 0; i < state_.size() && ceiling < infinity; ++i) {
    if (masses_[i] > 0) {
      links.emplace_back(i, Laplacian::ground,
                         (sum > 0 ? 1e-4 : 0.3) * masses_[i] /
                             (ceiling + state_.generators[i].weight));
    }
  }
}

/// By the derivative of the masses by the weights, as if the regularization were added to the
/// density.
template <int D>
VectorXd Transport<D>::direction(double tolerance) {
  const FaceIntegrals<D> integrals = faces();
  Entries links(integrals.faces.size());
  const double power = -2.0 / medium_.dimension();
  const VectorXd fineness = volumes_.array().pow(power);
  // A cell in a void would have to grow without end.
  const VectorXd largest = volumes_.cwiseMax(30 * volumes_.sum() / targets_.sum() * targets_);
  const VectorXd wanted =
      largest.array().min(volumes_.array() * targets_.array() / masses_.array()).pow(power);
  // A face is about as wide as the smaller of its cells, and grows or shrinks with it on the way.
  const auto meanGrowthOf = [&](int i, int j) {
    const double ratio = std::sqrt((fineness[i] + fineness[j]) / (wanted[i] + wanted[j]));
    return !(ratio < infinity)        ? 1
           : medium_.dimension() == 2 ? (1 + ratio) / 2
                                      : (1 + ratio + ratio * ratio) / 3;
  };
  execution_.forEach(count(links), 1 << 14, [&](int k) {
    const Interface<D>& face = integrals.faces[k];
    const double regularization = regularization_ + std::max(localRegularizations_[face.generator],
                                                             localRegularizations_[face.neighbour]);
    links[k] = {face.generator, face.neighbour,
                meanGrowthOf(face.generator, face.neighbour) *
                    (integrals.masses[k] + regularization * face.area) / integrals.slopeOf(k)};
  });
  addLinksOfRims(integrals, regularization_, links);
  const double reduction =
      std::clamp(std::max(error() / 100, tolerance / error() / 30), 1e-6, 1e-2);
  if (ranges_.areExact()) {
    return Laplacian(state_.size(), links, leak, medium_.dimension(), execution_)
        .solve(lacks(), reduction);
  }
  return ranges_.step({state_.size(), std::move(links), medium_.dimension()}, offsets(), masses_,
                      reduction / 10, execution_);
}

template <int D>
bool Transport<D>::step(double tolerance) {
  const VectorXd start = offsets();
  const VectorXd lacking = lacks();
  const double errorBefore = error();
  const VectorXd least = leastVolumes();
  const VectorXd shares =
      (masses_.array() > targets_.array()).select(targets_.cwiseQuotient(masses_), 1);
  const VectorXd volumes = volumes_.cwiseProduct(shares).cwiseMax(least);
  const VectorXd whole = direction(tolerance);
  localRegularizations_ /= 2;
  // The slope tells how far past the top a step has gone, until it drowns in rounding.
  const auto isGain = [&] {
    const VectorXd change = offsets() - start;
    return lacks().dot(change) > -0.9 * lacking.dot(change) ||
           (errorBefore < 0.5 && error() < 0.9 * errorBefore);
  };
  for (stride_ = std::min(1.0, 8 * stride_); stride_ > 1e-12 && whole.allFinite(); stride_ /= 3) {
    evaluate(start + stride_ * whole);
    if (medium_.traits().mayHaveVoids) {
      noteOvershoots(lacking, errorBefore);
    }
    if (hidesAny() && isGain()) {
      // From a mere point, a cell that is hidden in every step would dwindle to rounding.
      retreatTowards(start, 0.3, least / 1e4);
    }
    if (isGain() && reviveHidden(volumes) && isGain()) {
      regularization_ *= stride_ == 1 ? 0.1 : std::pow(stride_, -0.25);
      return true;
    }
  }
  evaluate(start);
  return false;
}

template <int D>
void Transport<D>::moveToCentroids() {
  finder_.findCentroids(state_, execution_);
  state_.pinFixed();
  VectorXd sources = VectorXd::Zero(state_.size());
  Entries links;
  for (const Interface<D>& face : faces().faces) {
    const Vector<D> own = state_.toTarget(face.generator);
    const Vector<D> other = face.step + state_.toTarget(face.neighbour);
    const double conductance =
        face.area / std::max((other - own).norm(), medium_.domain().resolution());
    const double gap =
        state_.distance().costOf(face.centre - own) - state_.distance().costOf(face.centre - other);
    links.emplace_back(face.generator, face.neighbour, conductance);
    sources[face.generator] += conductance * gap;
    sources[face.neighbour] -= conductance * gap;
  }
  for (int i = state_.fixedCount; i < state_.size(); ++i) {
    Vector<D>& position = state_.generators[i].position;
    position = medium_.domain().wrap(state_.distance().moved(position, state_.toTarget(i)));
  }
  evaluate(
      Laplacian(state_.size(), links, leak, medium_.dimension(), execution_).solve(sources, 1e-4));
}

template class Transport<2>;
template class Transport<3>;

} // namespace powercells
