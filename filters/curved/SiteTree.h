#pragma once

#include "curved/TabulatedMetric.h"
#include "diagram/Generators.h"
#include "diagram/Shift.h"
#include "diagram/Tile.h"
#include "geometry/BoxTree.h"

#include <vector>

namespace powercells {

/// Finds the generators, and their periodic copies, that have a low power near a place.
template <int D>
class SiteTree {
public:
  /// The tile is upright, and the metric must outlive it.
  SiteTree(const TabulatedMetric& metric, const Tile<D>& tile, const Generators<D>& generators,
           const Execution& execution);

  int size() const { return count(generators_); }
  /// Wrapped into the tile.
  const Generator<D>& operator[](int i) const { return generators_[i]; }
  Vector<D> placeOf(const Copy<D>& copy) const {
    return generators_[copy.cell].position + tile_.translationBy(copy.shift);
  }
  Vector<3> spotOf(const Copy<D>& copy) const { return spots_[copy.cell] + spotShift(copy.shift); }
  double greatestWeight() const { return heaviest_[0]; }
  /// The generators, with those that are near each other together.
  const std::vector<int>& order() const { return tree_.order(); }
  /// All that can bring a generator nearest to some part of a cell.
  const std::vector<Shift<D>>& shifts() const { return shifts_; }

  /// Calls visit(copy, power) for all whose power can be at most `bar` somewhere within the margin
  /// of a spot, with the least that it can be there. The visitor may lower both.
  template <typename Visit>
  void forEachRival(const Vector<3>& spot, const double& margin, const double& bar,
                    const Visit& visit) const {
    for (const Shift<D>& shift : shifts_) {
      const Vector<3> from = spot - spotShift(shift);
      const auto leastIn = [&](int node) {
        return leastCost(tree_.nodes()[node].bounds.squaredExteriorDistance(from), margin) -
               heaviest_[node];
      };
      std::array<std::pair<double, int>, 64> stack;
      stack[0] = {leastIn(0), 0};
      for (int waiting = 1; waiting > 0;) {
        const auto [least, index] = stack[--waiting];
        const auto& node = tree_.nodes()[index];
        if (least <= bar && node.halves != 0) {
          const std::pair first(leastIn(node.halves), node.halves);
          const std::pair second(leastIn(node.halves + 1), node.halves + 1);
          stack[waiting++] = std::max(first, second);
          stack[waiting++] = std::min(first, second);
          continue;
        }
        for (int at = node.begin; at < node.end && least <= bar; ++at) {
          const int i = tree_.order()[at];
          const double power =
              leastCost((spots_[i] - from).squaredNorm(), margin) - generators_[i].weight;
          if (power <= bar) {
            visit(Copy<D>{i, shift}, power);
          }
        }
      }
    }
  }

  struct Winner {
    /// As seen from the place once it is wrapped.
    Copy<D> copy;
    double power;
  };
  /// Of equals, the first. A generator that is likely to win shortens the search.
  Winner winnerAt(const Vector<D>& place, int guess = 0) const;

  /// So many of those nearest to a generator, or all that there are, from the nearest on.
  void findNearest(int generator, int wanted, std::vector<std::pair<double, Copy<D>>>& found) const;

private:
  Vector<3> spotShift(const Shift<D>& shift) const {
    Vector<3> step = Vector<3>::Zero();
    step.head<D>() = tile_.translationBy(shift);
    return step;
  }

  double leastCost(double squaredChord, double margin) const {
    const double q = metric_.squaredLengthOf(squaredChord);
    const double length = margin > 0 ? std::max(std::sqrt(q) - margin, 0.0) : 0;
    return metric_.costAt(margin > 0 ? length * length : q);
  }

  const TabulatedMetric& metric_;
  Tile<D> tile_;
  Generators<D> generators_;
  std::vector<Vector<3>> spots_;
  /// The first is 0.
  std::vector<Shift<D>> shifts_;
  BoxTree<3> tree_;
  /// For each node, the largest weight.
  std::vector<double> heaviest_;
};

} // namespace powercells
