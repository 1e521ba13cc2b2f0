#include "medium/curved/CurvedFinder.h"

#include "support/CompensatedSum.h"

#include <algorithm>
#include <set>

namespace powercells {
namespace {

/// Each cell has its own small error. This spreads the sum of those, so that masses can be fitted
/// more closely than they are known.
template <int D>
void scaleToTotal(std::vector<CellMoments<D>>& cells, double CellMoments<D>::*quantity,
                  double total, double tolerance) {
  double sum = 0;
  for (const CellMoments<D>& cell : cells) {
    sum += cell.*quantity;
  }
  if (std::abs(sum - total) < tolerance * total) {
    for (CellMoments<D>& cell : cells) {
      cell.*quantity *= total / sum;
    }
  }
}

template <int D>
struct OwnedFace {
  int owner;
  CurvedFace<D> face;
};

/// Where a shape has a gap between two cells, they get a token area that keeps them linked.
void addTokenFaces(const CurvedCell<2>& cell, const Vector<2>& place,
                   const CurvedProblem<2>& problem, std::vector<CurvedFace<2>>& faces) {
  constexpr double token = 1e-3;
  for (const CurvedFace<2>& uncut : cell.facesBeforeTheCut(place, problem)) {
    if (CurvedFace<2>& face = faceWith(uncut.rival, faces);
        face.area == 0 && uncut.bareConductance > 0) {
      face.add(uncut.first / uncut.area, token * uncut.area, 0, uncut.area / uncut.bareConductance);
    }
  }
}

} // namespace

template <int D>
void CurvedFinder<D>::dividePoints(const std::vector<PointShare<D>>& shares,
                                   const Execution& execution) {
  const std::vector<Lump<D>>& all = whole_.points->points();
  std::vector<Copy<D>> owners(all.size());
  const double ceiling = problem_.metric.ceiling();
  unservedPoints_ = 0;
  execution.forEachBlock(count(all), 1 << 12, [&](const Block& block) {
    for (int k = block.begin, last = 0; k < block.end; ++k) {
      const auto [copy, power] = sites().winnerAt(all[k].centre, last);
      last = copy.cell;
      owners[k] = {power <= ceiling ? copy.cell : beyondReach, copy.shift};
    }
  });
  points_.assign(sites().size(), {});
  std::set<Vector<D>, decltype(&comesFirst<D>)> shared(comesFirst<D>);
  const Vector<D> periods = problem_.domain.tile().periods().diagonal();
  for (const auto& [place, generator, mass] : shares) {
    shared.insert(place);
    if (generator == sites().size()) {
      unservedPoints_ += mass;
      continue;
    }
    const auto turns = ((place - placeOf(generator)).array() / periods.array()).round();
    points_[generator].push_back(
        {place - (periods.array() > 0).select(turns * periods.array(), 0).matrix(), mass, 0});
  }
  for (int k = 0; k < count(all); ++k) {
    if (shared.count(all[k].centre) > 0) {
      continue;
    }
    if (owners[k].cell == beyondReach) {
      unservedPoints_ += all[k].mass;
      continue;
    }
    Lump<D>& point = points_[owners[k].cell].emplace_back(all[k]);
    point.centre =
        problem_.domain.wrap(point.centre) - problem_.domain.tile().translationBy(owners[k].shift);
  }
}

template <int D>
template <typename MeasureCell>
void CurvedFinder<D>::measureAll(State<D>& state, const MeasureCell& measureCell,
                                 const Execution& execution) const {
  std::vector<CellMeasure<D>> measures(share_.size());
  const int blockSize =
      D == 2 || problem_.raster->isOne() ? std::clamp(sites().size() / 64, 1, 64) : 1;
  execution.forEachBlock(sites().size(), blockSize, [&](const Block& block) {
    typename CurvedDiagram<D>::Cutter cutter(*diagram_);
    for (int k = block.begin; k < block.end; ++k) {
      if (const int i = sites().order()[k]; share_.has(i)) {
        measures[i - share_.begin] = measureCell(i, cutter);
      }
    }
  });
  measures = execution.ranks().gather(std::move(measures));

  DiagramMoments<D>& moments = state.moments;
  moments.distance = problem_.distance;
  moments.setSize(measures.size());
  moments.stiffnesses.resize(measures.size());
  moments.toTargets.resize(problem_.fence ? measures.size() : 0);
  moments.transportNoise = 0;
  for (int i = 0; i < count(measures); ++i) {
    moments.cells[i] = measures[i].moments;
    moments.stiffnesses[i] = measures[i].stiffness;
    moments.transportNoise +=
        (whole_.points != nullptr ? 16 * epsilon : 0.02 * problem_.tolerance) *
        moments.cells[i].transport;
    if (problem_.fence) {
      moments.toTargets[i] = measures[i].toTarget;
    }
  }
  countUnserved(moments, std::any_of(measures.begin(), measures.end(),
                                     [](const CellMeasure<D>& one) { return one.hasRim; }));
}

template <int D>
void CurvedFinder<D>::countUnserved(DiagramMoments<D>& moments, bool hasRims) const {
  CompensatedSum served;
  for (const CellMoments<D>& cell : moments.cells) {
    served += cell.mass;
  }
  moments.unservedMass = unservedPoints_;
  if (!hasRims && !(problem_.metric.hasReach() && served.value() == 0)) {
    scaleToTotal(moments.cells, &CellMoments<D>::volume, whole_.volume, problem_.tolerance);
    scaleToTotal(moments.cells, &CellMoments<D>::mass, whole_.points != nullptr ? 0 : whole_.mass,
                 problem_.tolerance);
  } else if (whole_.points == nullptr) {
    moments.unservedMass = std::max(whole_.mass - served.value(), 0.0);
    moments.transportNoise +=
        problem_.metric.ceiling() *
        (1e-4 * problem_.tolerance * served.value() + 4 * epsilon * whole_.mass);
  }
  moments.unservedEnergy =
      moments.unservedMass > 0 ? problem_.metric.ceiling() * moments.unservedMass : 0;
}

/// The centroid of points is no Newton's step away, and is cheap to find.
template <int D>
void CurvedFinder<D>::measureSharing(const std::vector<PointShare<D>>& shares, State<D>& state,
                                     const Execution& execution) {
  diagram_.emplace(problem_, state.generators, execution);
  share_ = execution.ranks().shareOf(state.size());
  cells_.resize(state.size());
  sums_.resize(state.size());
  slots_.resize(state.size());
  for (int slot = 0; slot < state.size(); ++slot) {
    slots_[sites().order()[slot]] = slot;
  }
  if (whole_.points != nullptr) {
    dividePoints(shares, execution);
  }
  const auto measureCell = [&](int i, auto& cutter) {
    if constexpr (CurvedDiagram<D>::hasLightCells) {
      cellOf(i).prefetchContour();
      cellOf(i).prefetchArcs();
    }
    CurvedCell<D> shape = cutter.cellOf(i);
    const LoadedCell<D> cell(shape, pointsOf(i), problem_);
    sums_[slots_[i]] = cell.sumsAbout(placeOf(i));
    CellMeasure<D> found = cell.measure(placeOf(i), sums_[slots_[i]],
                                        whole_.points != nullptr ? Aim::Exact : Aim::Approximate);
    if constexpr (!CurvedDiagram<D>::hasLightCells) {
      shape.dropRule();
    }
    // A copy reuses the memory of the last state. Freeing that would wait for other threads.
    cells_[slots_[i]] = shape;
    return found;
  };
  measureAll(state, measureCell, execution);
  state.moments.areCentroidsApproximate = whole_.points == nullptr;
}

template <int D>
void CurvedFinder<D>::findCentroids(State<D>& state, Aim aim, const Execution& execution) {
  if (!std::exchange(state.moments.areCentroidsApproximate, false)) {
    return;
  }
  // Limits on the masses may have corrected those since they were measured.
  State<D> measured;
  const auto measureCell = [&](int i, [[maybe_unused]] auto& cutter) {
    if constexpr (CurvedDiagram<D>::hasLightCells) {
      cells_[std::min(slots_[i] + 2, count(cells_) - 1)].prefetchArcs();
    }
    std::function<CurvedCell<D>()> restore;
    if constexpr (!CurvedDiagram<D>::hasLightCells) {
      restore = [&] { return cutter.cellOf(i); };
    }
    return LoadedCell<D>(cellOf(i), nullptr, problem_, restore)
        .measure(placeOf(i), sums_[slots_[i]], aim);
  };
  measureAll(measured, measureCell, execution);
  for (int i = 0; i < state.size(); ++i) {
    state.moments.cells[i].toCentroid = measured.cell(i).toCentroid;
  }
  state.moments.stiffnesses = std::move(measured.moments.stiffnesses);
  state.moments.toTargets = std::move(measured.moments.toTargets);
}

template <int D>
CurvedCell<D> CurvedFinder<D>::wholeCellOf(int i) const {
  return CurvedDiagram<D>::hasLightCells && share_.has(i)
             ? cellOf(i)
             : typename CurvedDiagram<D>::Cutter(*diagram_).cellOf(i);
}

template <int D>
double CurvedFinder<D>::transportAfter(const State<D>& state, int i, const Vector<D>& step) const {
  const CurvedCell<D> shape = wholeCellOf(i);
  const LoadedCell<D> cell(shape, pointsOf(i), problem_);
  const double before = (share_.has(i) ? sums_[slots_[i]] : cell.sumsAbout(placeOf(i))).transport;
  return state.cell(i).transport +
         (cell.sumsAbout(problem_.metric.moved(placeOf(i), step)).transport - before);
}

/// No solver of curved cells asks for the walls.
template <int D>
FaceIntegrals<D> CurvedFinder<D>::integrateFaces(const FaceOptions& options,
                                                 const Execution& execution) {
  std::vector<std::vector<OwnedFace<D>>> found(share_.size());
  execution.forEach(share_.size(), 16, [&](int k) {
    const int i = share_.begin + k;
    std::vector<CurvedFace<D>> faces = cellOf(i).faces(placeOf(i), problem_);
    if constexpr (D == 2) {
      addTokenFaces(cellOf(i), placeOf(i), problem_, faces);
    }
    for (const CurvedFace<D>& face : faces) {
      if ((face.rival.cell > i || face.rival.cell == beyondReach) && face.bareConductance > 0) {
        found[k].push_back({i, face});
      }
    }
  });
  FaceIntegrals<D> integrals;
  for (const auto& [i, face] : execution.ranks().gather(joined(found))) {
    const Vector<D> beyond = face.rival.cell >= 0 ? sites().placeOf(face.rival) : placeOf(i);
    face.appendTo(integrals, i, problem_.metric.stepBetween(placeOf(i), beyond),
                  whole_.points == nullptr, options);
  }
  return integrals;
}

/// It tries its own place and the corners of the cells of the nearest generators, and takes that
/// which needs the least weight.
template <int D>
double CurvedFinder<D>::weightToRevive(const Hidden& hidden) const {
  const TabulatedMetric& metric = problem_.metric;
  const Vector<D>& own = placeOf(hidden.generator);
  double least = infinity;
  const auto tryAt = [&](const Vector<D>& place, const Vector<D>& winner, double power) {
    const Vector<D> step = metric.stepBetween(place, own);
    const double slope =
        (metric.gradientOf(step) - metric.gradientOf(metric.stepBetween(place, winner))).norm();
    const double lead = std::max(slope * hidden.size / 2, 0.01 * metric.costOf(hidden.size));
    least = std::min(least, metric.costOfSquared(step.squaredNorm()) - power + lead);
  };
  if (problem_.solid ? problem_.solid->contains(own) : problem_.domain.contains(own)) {
    const auto [copy, power] = sites().winnerAt(own);
    tryAt(own, power < metric.ceiling() ? sites().placeOf(copy) : own,
          std::min(power, metric.ceiling()));
  }
  std::vector<std::pair<double, Copy<D>>> nearest;
  for (int wanted = 8, tried = 0; tried == 0 || (least == infinity && tried == wanted / 4);
       wanted *= 4) {
    sites().findNearest(hidden.generator, wanted, nearest);
    for (; tried < count(nearest); ++tried) {
      const Copy<D>& copy = nearest[tried].second;
      const Vector<D> winner = sites().placeOf(copy);
      for (const Vector<D>& outpost : wholeCellOf(copy.cell).outposts()) {
        const Vector<D> place = outpost + problem_.domain.tile().translationBy(copy.shift);
        tryAt(place, winner, metric.costBetween(winner, place) - sites()[copy.cell].weight);
      }
    }
    if (nearest.empty()) {
      break;
    }
  }
  return least < infinity ? least : sites()[hidden.generator].weight;
}

template <int D>
void CurvedFinder<D>::revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
                             const Execution& execution) const {
  execution.forEach(count(hidden), 1, [&](int k) {
    generators[hidden[k].generator].weight = weightToRevive(hidden[k]);
  });
}

template class CurvedFinder<2>;
template class CurvedFinder<3>;

} // namespace powercells
