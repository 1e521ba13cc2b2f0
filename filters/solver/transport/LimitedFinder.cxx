#include "solver/transport/LimitedFinder.h"

#include "solver/transport/CoarseStart.h"

namespace powercells {

using Eigen::VectorXd;

namespace {

template <int D>
double usualSizeOf(const State<D>& state, const Medium<D>& medium) {
  return medium.distance().unit() * medium.domain().bounds().sizes().maxCoeff() /
         std::pow(state.size(), 1.0 / medium.dimension());
}

} // namespace

template <int D>
MassRanges LimitedFinder<D>::rangesOf(const State<D>& state) const {
  VectorXd most(state.size());
  VectorXd weights(state.size());
  for (int i = 0; i < state.size(); ++i) {
    most[i] = limits_.rangeOf(state.seedIds[i], state.generators[i].position).most;
    weights[i] = state.generators[i].weight;
  }
  const double total = medium_.totalMass();
  const Distance<D>& distance = medium_.distance();
  // Cells that end at their reach need not hold all the mass.
  const double held = distance.ceiling() < infinity ? std::min(total, most.sum()) : total;
  MassRanges ranges(VectorXd::Constant(state.size(), limits_.least), most, weights, held);
  if (convexCost_) {
    const double mean = total / state.size();
    VectorXd conductances =
        VectorXd::Constant(state.size(), mean / distance.costOfLength(usualSizeOf(state, medium_)));
    if (state.seedIds == last_.seedIds) {
      conductances =
          (last_.spans.array() > 0)
              .select(last_.masses.cwiseMax(1e-3 * mean).cwiseQuotient(last_.spans), conductances);
    }
    ranges.charge([this, generators = state.generators](
                      int i, double mass) { return convexCost_(mass, generators[i].position); },
                  conductances);
  }
  return ranges;
}

/// The errors of the masses must be small beside what a solver's last step has changed.
template <int D>
double LimitedFinder<D>::toleranceFor(const State<D>& state) const {
  // The energy is corrected for them, and then errs by the mean of their squares. Most are far
  // below the largest. Without limits any cells are allowed, and have their true energy.
  const bool hasLimits = limits_.exist();
  const double coarsest =
      hasLimits ? std::clamp(1e-7 * state.size(), 1e-6, 1e-4) : 1e-2 / last_.magnification;
  if (state.seedIds != last_.seedIds) {
    return coarsest;
  }
  const Distance<D>& distance = medium_.distance();
  const double size = usualSizeOf(state, medium_);
  double change = 0;
  for (int i = 0; i < state.size(); ++i) {
    const Generator<D>& generator = state.generators[i];
    change = std::max(
        {change, distance.stepBetween(last_.generators[i].position, generator.position).norm(),
         std::abs(generator.weight - last_.ownWeights[i]) * size / distance.costOfLength(size)});
  }
  return std::clamp((hasLimits ? 0.1 : 0.3) * change / size / last_.magnification, finestError(),
                    std::max(coarsest, finestError()));
}

/// A face moves by as much as the two powers at its centre have come to differ.
template <int D>
VectorXd LimitedFinder<D>::expectedOffsets(const State<D>& state, const MassRanges& ranges,
                                           const Execution& execution) const {
  VectorXd offsets = ranges.allowed(-VectorXd::Map(state.prices.data(), state.size()));
  if (state.seedIds != last_.seedIds || (last_.faces.empty() && !ranges.hasCost())) {
    return offsets;
  }
  if (last_.faces.empty()) {
    // The prices of masses that are far from their best would hide many cells.
    const VectorXd kept = VectorXd::NullaryExpr(state.size(), [&](Eigen::Index i) {
      return last_.generators[i].weight - ranges.ownWeights()[i];
    });
    return kept.array() + std::min((offsets - kept).mean(), -kept.maxCoeff());
  }
  const Distance<D>& distance = medium_.distance();
  const auto riseOfPower = [&](int i, const Vector<D>& toCentre) {
    const Vector<D> move =
        distance.stepBetween(last_.generators[i].position, state.generators[i].position);
    return distance.riseOf(toCentre, move) + last_.generators[i].weight - ranges.ownWeights()[i] -
           offsets[i];
  };
  VectorXd masses = last_.masses;
  for (int k = 0; k < count(last_.faces); ++k) {
    const Interface<D>& face = last_.faces[k];
    const double flow =
        last_.flows.links()[k].value() * (riseOfPower(face.generator, face.centre) -
                                          riseOfPower(face.neighbour, face.centre - face.step));
    masses[face.generator] -= flow;
    masses[face.neighbour] += flow;
  }
  const Entries& links = last_.flows.links();
  for (auto rim = links.begin() + count(last_.faces); rim != links.end(); ++rim) {
    const int i = rim->row();
    masses[i] += rim->value() * (ranges.ownWeights()[i] + offsets[i] - last_.generators[i].weight);
  }
  if (ranges.hasCost()) {
    masses = masses.cwiseMax(last_.masses / 2);
  }
  const VectorXd change = ranges.step(last_.flows, offsets, masses, 1e-2, execution);
  return change.allFinite() ? offsets + change : offsets;
}

template <int D>
void LimitedFinder<D>::linkCells(Transport<D>& transport) {
  FaceIntegrals<D> integrals = transport.faces({false, true});
  const State<D>& state = transport.state();
  Entries links;
  for (int k = 0; k < count(integrals.faces); ++k) {
    Interface<D>& face = integrals.faces[k];
    if (integrals.masses[k] > 0) {
      face.centre = integrals.moments[k].col(D).template head<D>() / integrals.masses[k];
    }
    // A faint regularization keeps cells that a void parts from drifting.
    const CellMoments<D>& own = state.cell(face.generator);
    const double regularization = own.volume > 0 ? 1e-4 * own.mass / own.volume : 0;
    links.emplace_back(face.generator, face.neighbour,
                       (integrals.masses[k] + regularization * face.area) / integrals.slopeOf(k));
  }
  transport.addLinksOfRims(integrals, 0, links);
  last_.faces = std::move(integrals.faces);
  last_.flows = {state.size(), std::move(links), medium_.dimension()};
  last_.age = 0;
}

/// Near the answer Newton's steps need no damping, and the links serve for several.
template <int D>
void LimitedFinder<D>::stepOnOldLinks(Transport<D>& transport, double tolerance,
                                      const Execution& execution) {
  constexpr int longestUse = 3;
  bool areStale =
      last_.faces.empty() || ++last_.age > longestUse || transport.error() > 1000 * tolerance;
  for (double before = transport.error(); before > tolerance && before < 0.3;
       before = transport.error()) {
    if (areStale) {
      linkCells(transport);
    }
    const VectorXd offsets = transport.offsets();
    const VectorXd change =
        transport.ranges().step(last_.flows, offsets, transport.masses(),
                                std::clamp(0.1 * tolerance / before, 1e-4, 1e-2), execution);
    if (!change.allFinite()) {
      return;
    }
    transport.evaluate(offsets + change);
    if (transport.error() > before / 2 && areStale) {
      if (transport.error() > before) {
        transport.evaluate(offsets);
      }
      return;
    }
    areStale = transport.error() > before / 10 ||
               transport.error() * transport.error() > tolerance * before;
  }
}

template <int D>
void LimitedFinder<D>::stepWithCare(Transport<D>& transport, double tolerance,
                                    const Execution& execution) {
  constexpr int stepsBeforeANewStart = 60;
  // That takes masses which are known, and which fill the domain.
  const bool mayStartAgain = !convexCost_ && medium_.distance().ceiling() == infinity;
  transport.prepare();
  double least = infinity;
  for (int step = 0, idle = 0; step < 250 && transport.error() > tolerance; ++step) {
    // Steps that get nowhere so near the end are lost in rounding.
    idle = transport.error() < least / 2 || transport.error() > 1e-8 ? 0 : idle + 1;
    least = std::min(least, transport.error());
    const bool isStuck = idle == 3 || !transport.step(tolerance);
    if (mayStartAgain && step <= stepsBeforeANewStart &&
        (isStuck || step == stepsBeforeANewStart) && least > 1e-3) {
      const MassRanges& ranges = transport.ranges();
      const VectorXd offsets = weightsFromGroups(medium_, transport.state().generators,
                                                 ranges.nearestTo(transport.masses()), execution) -
                               ranges.ownWeights();
      transport.evaluate(offsets.array() -
                         (limits_.least > 0 ? offsets.minCoeff() : offsets.maxCoeff()));
      transport.prepare();
      step = stepsBeforeANewStart;
    } else if (isStuck) {
      break;
    }
  }
}

/// The solvers see the few points that are split as they are split, or their energy could rise.
template <int D>
State<D> LimitedFinder<D>::measureAsFitted(const PointFit<D>& found, State<D>& state,
                                           const Execution& execution) {
  const Confinement<D> confinement = medium_.confinement();
  State<D> whole = state.withoutMoments();
  for (int i = 0; i < state.size(); ++i) {
    whole.generators[i].weight += found.wholeOffsets[i];
    state.prices[i] = 0 - found.offsets[i];
  }
  finder_->measureSharing(found.shares, whole, execution);
  diagramCount_ = 1;
  state.moments = whole.moments;
  for (int i = 0; i < state.size(); ++i) {
    CellMoments<D>& cell = state.moments.cells[i];
    const double volume =
        cell.volume > 0 ? cell.volume : std::pow(medium_.domain().resolution(), D);
    if (!found.moments.empty() && found.moments[i].mass > 0) {
      cell = {{volume}, found.moments[i]};
    }
    state.moments.transportNoise +=
        1e-12 * (cell.transport + std::abs(found.offsets[i]) * cell.mass);
    if (!state.moments.toTargets.empty() && !found.moments.empty()) {
      const Vector<D>& position = state.generators[i].position;
      state.moments.toTargets[i] = confinement.nearestTo(position + cell.toCentroid) - position;
    }
    if (convexCost_) {
      const double treads = std::floor(cell.mass / found.tread);
      const auto at = [&](double k) {
        return convexCost_(k * found.tread, state.generators[i].position);
      };
      state.moments.convexEnergy +=
          at(treads).value + at(treads + 0.5).slope * (cell.mass - treads * found.tread);
    }
  }
  return whole;
}

template <int D>
State<D> LimitedFinder<D>::fit(State<D>& state, double tolerance, const Execution& execution) {
  state.prices.resize(state.size());
  MassRanges ranges = rangesOf(state);
  if (const auto own = medium_.fitWeights(
          state.generators, ranges, -VectorXd::Map(state.prices.data(), state.size()), execution)) {
    return measureAsFitted(*own, state, execution);
  }
  if (state.seedIds != last_.seedIds) {
    last_.faces.clear();
  }
  Transport<D> transport(medium_, *finder_, state.withoutMoments(), std::move(ranges), execution);
  transport.evaluate(expectedOffsets(state, transport.ranges(), execution));
  stepOnOldLinks(transport, tolerance, execution);
  if (transport.error() > std::max(tolerance, 100 * finestError())) {
    stepWithCare(transport, tolerance, execution);
    linkCells(transport);
  }
  diagramCount_ = transport.evaluations();
  last_.seedIds = state.seedIds;
  last_.generators = transport.state().generators;
  last_.masses = transport.masses();
  last_.ownWeights = transport.ranges().ownWeights();
  if (transport.offsets().isZero(0)) {
    last_.faces.clear();
  }
  takeCellsFrom(transport, state);
  return transport.takeState();
}

template <int D>
void LimitedFinder<D>::takeCellsFrom(const Transport<D>& transport, State<D>& state) {
  const MassRanges& ranges = transport.ranges();
  const VectorXd offsets = transport.offsets();
  const VectorXd lacks = transport.lacks();
  DiagramMoments<D>& moments = state.moments = transport.state().moments;
  last_.spans.setZero(state.size());
  last_.magnification = 1;
  for (int i = 0; i < state.size(); ++i) {
    state.prices[i] = 0 - offsets[i];
    CellMoments<D>& cell = moments.cells[i];
    if (cell.mass == 0) {
      continue;
    }
    const double span = last_.spans[i] = state.distance().costOfLength(state.sizeOf(i));
    const Jet cost = ranges.costOf(i, cell.mass);
    const double target = transport.targets()[i];
    moments.convexEnergy += cost.value;
    if (!ranges.hasCost() || target == ranges.most()[i] || target == ranges.least()[i]) {
      // Moving what the cell still lacks would cost its price.
      cell.transport += (offsets[i] + cost.slope) * lacks[i];
      moments.transportNoise += lacks[i] * lacks[i] * span / cell.mass;
    } else {
      moments.misfit = std::max(moments.misfit, std::abs(offsets[i] + cost.slope) / span);
      last_.magnification = std::max(last_.magnification, cost.curvature * cell.mass / span);
    }
  }
}

template <int D>
void LimitedFinder<D>::measure(State<D>& state, const Execution& execution) {
  fit(state, toleranceFor(state), execution);
}

template <int D>
void LimitedFinder<D>::chargePrices(State<D>& state, const Execution& execution) {
  state.generators = fit(state, finestError(), execution).generators;
}

template class LimitedFinder<2>;
template class LimitedFinder<3>;

} // namespace powercells
