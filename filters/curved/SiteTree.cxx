#include "curved/SiteTree.h"

#include "diagram/PeriodicGrid.h"

#include <algorithm>

namespace powercells {

template <int D>
SiteTree<D>::SiteTree(const TabulatedMetric& metric, const Tile<D>& tile,
                      const Generators<D>& generators, const Execution& execution)
    : metric_(metric), tile_(tile), generators_(generators), shifts_{Shift<D>::Zero()} {
  ShiftRange<D> range;
  for (int axis = 0; axis < D; ++axis) {
    range.highest[axis] = tile.periodic()[axis] ? 1 : 0;
  }
  range.lowest = -range.highest;
  range.forEach(
      [&](const Shift<D>& shift) { shifts_.insert(shifts_.end(), shift.isZero() ? 0 : 1, shift); });

  if (count(shifts_) > 1) {
    // As the lifting rounds them, so that the same seeds count as being at one place.
    const PeriodicGrid<D> grid{Domain<D>(tile)};
    for (Generator<D>& generator : generators_) {
      generator.position = grid.snapped(generator.position);
    }
  }
  spots_.reserve(generators.size());
  for (const Generator<D>& generator : generators_) {
    spots_.push_back(metric.spotOf(generator.position));
  }
  tree_ = BoxTree<3>(
      size(), [&](int i) { return Box<3>(spots_[i]); }, execution);
  heaviest_.assign(tree_.nodes().size(), -infinity);
  for (int index = count(heaviest_) - 1; index >= 0; --index) {
    const auto& node = tree_.nodes()[index];
    if (node.halves != 0) {
      heaviest_[index] = std::max(heaviest_[node.halves], heaviest_[node.halves + 1]);
    }
    for (int at = node.begin; at < node.end && node.halves == 0; ++at) {
      heaviest_[index] = std::max(heaviest_[index], generators_[tree_.order()[at]].weight);
    }
  }
}

template <int D>
typename SiteTree<D>::Winner SiteTree<D>::winnerAt(const Vector<D>& place, int guess) const {
  const Vector<3> spot = metric_.spotOf(count(shifts_) > 1 ? tile_.wrap(place) : place);
  Winner best{{guess, Shift<D>::Zero()},
              leastCost((spots_[guess] - spot).squaredNorm(), 0) - generators_[guess].weight};
  forEachRival(spot, 0, best.power, [&](const Copy<D>& copy, double power) {
    if (power < best.power || copy.cell < best.copy.cell) {
      best = {copy, power};
    }
  });
  return best;
}

template <int D>
void SiteTree<D>::findNearest(int generator, int wanted,
                              std::vector<std::pair<double, Copy<D>>>& found) const {
  found.clear();
  double farthest = infinity;
  for (const Shift<D>& shift : shifts_) {
    const Vector<3> from = spots_[generator] - spotShift(shift);
    if (tree_.nodes()[0].bounds.squaredExteriorDistance(from) >= farthest) {
      continue;
    }
    tree_.forEachWithin(from, farthest, [&](int i) {
      const double squared = (spots_[i] - from).squaredNorm();
      if ((i == generator && shift.isZero()) || squared >= farthest) {
        return;
      }
      found.resize(std::min(count(found) + 1, wanted));
      int at = count(found) - 1;
      for (; at > 0 && found[at - 1].first > squared; --at) {
        found[at] = found[at - 1];
      }
      found[at] = {squared, {i, shift}};
      farthest = count(found) == wanted ? found.back().first : farthest;
    });
  }
}

template class SiteTree<2>;
template class SiteTree<3>;

} // namespace powercells
