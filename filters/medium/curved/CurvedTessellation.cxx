#include "medium/curved/CurvedTessellation.h"

#include "medium/convex/ConvexTessellation.h"
#include "medium/curved/Drawing.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

template <int D>
double smallestSizeIn(const State<D>& state) {
  double least = infinity;
  for (int i = 0; i < state.size(); ++i) {
    least = std::min(least, state.sizeOf(i));
  }
  return least / state.distance().unit();
}

template <int D>
double weldingToleranceFor(const CurvedProblem<D>& problem, const State<D>& state) {
  return std::max(
      2 * problem.resolution() / problem.metric.unit(),
      std::min(1e-10 * problem.bounds().diagonal().norm(), 1e-4 * smallestSizeIn(state)));
}

template <int D>
std::vector<double> neighbourCountsOf(const CurvedFinder<D>& finder,
                                      const CurvedProblem<D>& problem, double tolerance,
                                      const Execution& execution) {
  CurvedProblem<D> bare = problem;
  bare.raster = std::make_shared<Raster<D>>();
  bare.mesh = nullptr;
  std::vector<double> counts(finder.generatorCount());
  execution.forEach(count(counts), 64, [&](int i) {
    const CurvedCell<D>& cell = finder.cellOf(i);
    const double least =
        tolerance * problem.metric.unit() * (D == 3 ? std::cbrt(cell.volume()) : 1);
    for (const CurvedFace<D>& face : cell.faces(finder.sites()[i].position, bare)) {
      counts[i] += face.rival.cell >= 0 && face.area > least ? 1 : 0;
    }
  });
  return counts;
}

/// Of cells that end where their power is 0.
template <int D>
std::vector<double> rimLengthsOf(CurvedFinder<D>& finder, const State<D>& state, double p,
                                 const Execution& execution) {
  std::vector<double> lengths(state.size());
  for (const Rim& rim : finder.integrateFaces({}, execution).rims) {
    const double slope = p * std::pow(state.generators[rim.generator].weight, 1 - 1 / p);
    lengths[rim.generator] += rim.bareConductance * slope;
  }
  return lengths;
}

/// Weights that are changed by a trifle leave no point at which more than D + 1 cells meet.
template <int D>
PieceMesh<D> triangulationOf(const CurvedWhole<D>& whole, State<D> state, double tolerance,
                             const Execution& execution) {
  const Metric& metric = whole.problem.metric;
  for (int i = 0; i < state.size(); ++i) {
    const double size = state.sizeOf(i);
    const double shift =
        std::min(1e5 * tolerance * metric.unit(), 1e-3 * size) * Random(state.seedIds[i]).uniform();
    state.generators[i].weight += metric.costOf(size / 2) * shift / size;
  }
  CurvedFinder<D> finder(whole);
  State<D> changed = state;
  finder.measure(changed, execution);
  return Drawing<D>(finder, whole.problem, state, tolerance, execution)
      .meshOf(OutputType::Triangulation);
}

/// Equal weights give the lifting's cells for every p. In 3D those have far fewer faces than a
/// sketch, and their triangulation fills the whole hull.
template <int D>
bool isDrawnByLifting(const State<D>& state, const CurvedProblem<D>& problem, OutputType type) {
  const auto isAsHeavy = [&](const Generator<D>& generator) {
    return generator.weight == state.generators[0].weight;
  };
  const bool isFlatBox =
      !problem.solid && !problem.metric.isOnGlobe() && !problem.metric.hasReach();
  return (D == 3 || (isFlatBox && type == OutputType::Triangulation)) &&
         std::all_of(state.generators.begin(), state.generators.end(), isAsHeavy);
}

} // namespace

template <int D>
Tessellation<D> tessellateIn(const CurvedWhole<D>& whole, State<D> state, OutputType type,
                             const Execution& execution) {
  const Execution alone = execution.alone();
  CurvedFinder<D> finder(whole);
  Tessellation<D> result;
  if (isDrawnByLifting(state, whole.problem, type)) {
    result = tessellateIn(whole.problem.domain, *whole.density, std::move(state), {type, false},
                          execution);
    const std::vector<CellMoments<D>> flat = result.state.moments.cells;
    finder.measure(result.state, execution);
    finder.findCentroids(result.state, Aim::Exact, execution);
    for (int i = 0; i < count(flat); ++i) {
      result.state.moments.cells[i].volume = flat[i].volume;
      result.state.moments.cells[i].mass = flat[i].mass;
    }
    return result;
  }
  while (result.neighbourCounts.empty()) {
    finder.measure(state, alone);
    std::vector<int> kept = execution.itemsWhere(
        state.size(), 1 << 14, [&](int i) { return finder.cellOf(i).volume() > 0; });
    const double tolerance =
        count(kept) == state.size() ? weldingToleranceFor(whole.problem, state) : 0;
    std::optional<Drawing<D>> drawing;
    if (count(kept) == state.size() && type != OutputType::None) {
      kept = drawing.emplace(finder, whole.problem, state, tolerance, alone).shownCells();
    }
    if (count(kept) == state.size()) {
      finder.findCentroids(state, Aim::Exact, alone);
      if (drawing) {
        result.pieces = type == OutputType::Triangulation
                            ? triangulationOf(whole, state, tolerance, alone)
                            : drawing->meshOf(type);
      }
      result.neighbourCounts = neighbourCountsOf(finder, whole.problem, tolerance, alone);
      if (whole.problem.metric.reach() == 0) {
        result.exposedAreas = rimLengthsOf(finder, state, whole.problem.metric.exponent(), alone);
      }
    }
    if (kept.empty()) {
      throw state.moments.unservedMass > 0
          ? outOfReachError(whole.problem.metric)
          : InputError("Every cell is thinner than the rounding of its coordinates. Use a thicker "
                       "domain, or move it nearer to the origin.");
    }
    state.keep(kept);
  }
  result.takeShareOf(std::move(state), execution.ranks());
  return result;
}

template <int D>
std::vector<Placement<D>> placementsRound(const Generators<D>& generators,
                                          const Domain<D>& domain) {
  std::vector<Claimant<D>> claimants(generators.size());
  for (int i = 0; i < count(generators); ++i) {
    claimants[i] = {generators[i].position, 0, 0, i};
  }
  claimants = withCopies(claimants, domain);
  std::vector<Placement<D>> placements(claimants.size());
  std::transform(claimants.begin(), claimants.end(), placements.begin(),
                 [](const Claimant<D>& copy) {
                   return Placement<D>{copy.generator, copy.position};
                 });
  return placements;
}

template Tessellation<2> tessellateIn<2>(const CurvedWhole<2>&, State<2>, OutputType,
                                         const Execution&);
template Tessellation<3> tessellateIn<3>(const CurvedWhole<3>&, State<3>, OutputType,
                                         const Execution&);
POWERCELLS_INSTANTIATE(placementsRound);

} // namespace powercells
