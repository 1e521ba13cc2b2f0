#include "solver/descent/ElasticPreconditioner.h"

namespace powercells {
namespace {

/// In cells. A finer grid saves some steps in 3D, but not enough for its cost on large problems.
template <int D>
float finestSpacing(double cellCount, const MediumTraits& traits) {
  return D == 3 && cellCount < (traits.isEvenBox ? 5000 : 10'000) ? 1 : 1.6F;
}

/// A thin shape or a surface fills little of its bounds, and must not get nodes for all of them.
/// Where the generators are divided, every process has all the nodes, and sums over them.
template <int D>
float spacingFor(const State<D>& state, const Medium<D>& medium, double cellSize,
                 const Ranks& owners) {
  const Domain<D>& domain = medium.domain();
  const double cellCount = owners.sumOf(state.size());
  double sparse = std::pow(domain.bounds().volume() / (1e4 + 16 * cellCount), 1.0 / D) / cellSize;
  while (owners.size() > 1 &&
         (domain.bounds().sizes().array() / (sparse * cellSize) + 2).prod() > 40'000) {
    sparse *= 1.05;
  }
  return std::max(finestSpacing<D>(cellCount, medium.traits()), static_cast<float>(sparse));
}

/// Keeps a node that carries almost no mass from being infinitely soft.
constexpr float leastLoad = 0.1F;

/// How far all cells are moved to measure their anchoring, in cells.
constexpr double trialShift = 0.02;
/// Cells later settle where they are held more firmly, and to be too stiff does the lesser harm.
constexpr double anchoringMargin = 3;
/// A cell whose mass is at a limit cannot follow a wave that squeezes it. It does best with none.
constexpr float anchoringOfALimit = 100;

/// The faces change too quickly for a ChebyshevPreconditioner at first. Later one lasts some steps.
constexpr int stepsBeforeChebyshev = 10;
constexpr int stepsPerChebyshev = 8;
/// A ChebyshevPreconditioner takes about 3 kB for each cell while it is made.
constexpr int mostCellsForChebyshev = 100'000;
/// Keeps it in proportion to the smooth motions.
constexpr float shareOfChebyshev = 0.3F;

} // namespace

template <int D>
ElasticPreconditioner<D>::ElasticPreconditioner(const State<D>& state, const Surrogate& surrogate,
                                                const Surrogate::Units& units,
                                                Evaluator<D>& evaluator)
    : LloydPreconditioner<D>(state, surrogate, units, evaluator.execution()), evaluator_(evaluator),
      finestSpacing_(spacingFor(state, evaluator.medium(), units.length / state.distance().unit(),
                                evaluator.execution().owners())),
      grids_(evaluator.medium().domain(), finestSpacing_ * units.length / state.distance().unit(),
             evaluator.execution()) {
  const std::vector<Field> anchoring = measureAnchoring(units, evaluator);
  // For each node: the stiffness of what it moves, times the squared size of its cells.
  const std::vector<Field> loads = grids_.spread(footing(), [&](int i) {
    const double size = state.sizeOf(i) / units.length;
    Sample load = Sample::Constant(this->stiffnessOf(i) * static_cast<float>(size * size));
    load[D] = 0;
    return load;
  });
  for (int k = 0; k < count(loads); ++k) {
    const auto& level = grids_.levels()[k];
    const auto reach =
        static_cast<float>(std::pow(level.spacing * state.distance().unit() / units.length, 2));
    Field& compliance = compliances_.emplace_back(Field::Zero(loads[k].rows(), loads[k].cols()));
    this->execution().forEach(level.nodes.prod(), this->columnsPerBlock, [&](int node) {
      for (int axis = 0; axis < D; ++axis) {
        const float stiffness = (2 * loads[k](axis, node) + leastLoad) / reach +
                                (anchoring.empty() ? 0 : anchoring[k](axis, node));
        compliance(axis, node) = grids_.isOnWall(level, node, axis) ? 0 : 1 / stiffness;
      }
    });
  }
}

/// The stiffness of each node's cells against a shift of all generators together. Nothing where
/// only the walls of a box resist that.
template <int D>
std::vector<typename ElasticPreconditioner<D>::Field>
ElasticPreconditioner<D>::measureAnchoring(const Surrogate::Units& units,
                                           Evaluator<D>& evaluator) const {
  const State<D>& state = this->state();
  if (grids_.levels().empty() || (evaluator.medium().traits().isEvenBox && !state.hasFixed())) {
    return {};
  }
  const double shift = trialShift * units.length;
  State<D> shifted = state;
  Direction stiffness = Direction::Zero(D + 1, state.size());
  for (int axis = 0; axis < D; ++axis) {
    this->execution().forEach(state.size(), this->columnsPerBlock, [&](int i) {
      shifted.generators[i].position = state.distance().moved(
          state.generators[i].position, (state.isFixed(i) ? 0 : shift) * Vector<D>::Unit(axis));
    });
    evaluator.evaluate(shifted);
    this->execution().forEach(state.size(), this->columnsPerBlock, [&](int i) {
      const double force = 2 * (shifted.stiffnessOf(i) * shifted.cell(i).toCentroid -
                                state.stiffnessOf(i) * state.cell(i).toCentroid)[axis];
      stiffness(axis, i) = static_cast<float>(anchoringMargin * std::abs(force) /
                                              (units.mass * units.firmness) / shift);
    });
  }
  for (int i = 0; i < count(state.prices); ++i) {
    const MassRange range =
        evaluator.medium().massRangeOf(state.seedIds[i], state.generators[i].position);
    const double mass = state.cell(i).mass;
    const bool isAtALimit = mass > 0.99 * range.most || mass < 1.01 * range.least;
    stiffness.col(i).head(D).array() +=
        state.prices[i] != 0 ? (isAtALimit ? anchoringOfALimit : 1) * this->stiffnessOf(i) : 0;
  }
  return grids_.spread(footing(), [&](int i) { return Sample(stiffness.col(i)); });
}

template <int D>
std::vector<typename ElasticPreconditioner<D>::Field>
ElasticPreconditioner<D>::forcesOnNodes(const Footing& feet, const Direction& gradient) const {
  return grids_.spread(feet, [&](int i) {
    Sample force = gradient.col(i);
    force[D] *= expansionOf(i);
    return force;
  });
}

template <int D>
void ElasticPreconditioner<D>::prepare(State<D>& state) {
  const int sinceStart = stepsTaken_++ - stepsBeforeChebyshev;
  if (!evaluator_.medium().traits().isDearToMeasure || state.size() > mostCellsForChebyshev ||
      sinceStart < 0 || (sinceStart % stepsPerChebyshev != 0 && hasChebyshevFor(state.size()))) {
    return;
  }
  const Surrogate::Units& units = this->units();
  Eigen::MatrixXd scales(D + 1, state.size());
  for (int i = 0; i < state.size(); ++i) {
    const Vector<D + 1> roots = this->rootsOf(i).template cast<double>();
    scales.col(i) = roots / std::sqrt(units.mass);
    scales(D, i) = roots[D] > 0 ? units.length / std::sqrt(units.mass) / roots[D] : 0;
  }
  chebyshev_.emplace(evaluator_.facesOf(state, {false, true}), scales, this->execution());
}

template <int D>
void ElasticPreconditioner<D>::applyLocally(Direction& gradient) const {
  if (!hasChebyshevFor(gradient.cols())) {
    LloydPreconditioner<D>::apply(gradient);
    return;
  }
  const auto scale = [&](float factor) {
    this->execution().forEach(chebyshev_->cellCount(), this->columnsPerBlock, [&](int i) {
      gradient.col(i).array() *= factor * this->rootsOf(i).array();
    });
  };
  scale(1);
  chebyshev_->apply(gradient);
  scale(shareOfChebyshev);
}

template <int D>
void ElasticPreconditioner<D>::apply(Direction& gradient) const {
  const Footing feet = footing();
  std::vector<Field> fields = forcesOnNodes(feet, gradient);
  applyLocally(gradient);
  if (fields.empty()) {
    return;
  }
  for (int level = 0; level < count(fields); ++level) {
    this->execution().forEach(
        static_cast<int>(fields[level].cols()), 16 * this->columnsPerBlock, [&](int node) {
          fields[level].col(node).array() *= compliances_[level].col(node).array();
        });
  }
  const Field motion = grids_.sumOf(std::move(fields));
  this->execution().forEach(this->state().size(), this->columnsPerBlock, [&](int i) {
    Sample step = grids_.interpolate(motion, feet, i);
    step[D] *= expansionOf(i);
    gradient.col(i) += step;
  });
}

template <int D>
double ElasticPreconditioner<D>::squaredNorm(const Direction& gradient) const {
  const std::vector<Field> forces = forcesOnNodes(footing(), gradient);
  double sum = 0;
  if (chebyshev_) {
    Direction step = gradient;
    applyLocally(step);
    sum = dot(step, gradient, this->execution());
  } else {
    sum = LloydPreconditioner<D>::squaredNorm(gradient);
  }
  for (int level = 0; level < count(forces); ++level) {
    const auto nodeCount = static_cast<int>(forces[level].cols());
    sum += this->execution().sum(nodeCount, 16 * this->columnsPerBlock, [&](int node) {
      return forces[level].col(node).cwiseAbs2().dot(compliances_[level].col(node));
    });
  }
  return sum;
}

template class ElasticPreconditioner<2>;
template class ElasticPreconditioner<3>;

} // namespace powercells
