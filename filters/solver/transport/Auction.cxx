#include "solver/transport/Auction.h"

#include "lifting/insertion/SpatialOrder.h"
#include "solver/transport/PriceTree.h"

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

/// Spread more evenly than by chance: every so many of a larger draw, along a space-filling curve.
template <int D>
std::vector<Vector<D>> drawEvenly(const Medium<D>& medium, int wanted, const Execution& execution) {
  const int stride = std::clamp(2'000'000 / wanted, 1, 32);
  const std::vector<Vector<D>> drawn = medium.draw(stride * wanted, 1, Random(0), execution);
  const std::vector<int> order = spatialOrder<D>(
      count(drawn), [&](int k) { return drawn[k]; }, execution);
  std::vector<Vector<D>> chosen(wanted);
  for (int k = 0; k < wanted; ++k) {
    chosen[k] = drawn[order[static_cast<std::size_t>(k) * stride]];
  }
  return chosen;
}

/// The size of some points in spatial order, and a step from one to the next that few are below.
template <int D>
std::pair<double, double> scalesOf(const std::vector<Vector<D>>& points) {
  Box<D> bounds(points[0]);
  std::vector<double> steps;
  for (int k = 1; k < count(points); ++k) {
    bounds.extend(points[k]);
    steps.push_back((points[k] - points[k - 1]).norm());
  }
  std::nth_element(steps.begin(), steps.begin() + count(steps) / 10, steps.end());
  return {bounds.sizes().norm(), steps[steps.size() / 10]};
}

/// Seats every buyer within `slack` of its best offer. Seller k has the seats from starts[k] on.
template <int D>
void holdAuction(const std::vector<Vector<D>>& buyers, const std::vector<int>& starts, double slack,
                 PriceTree<D>& tree, const Execution& execution) {
  // Each seller's seats are a heap of (price, buyer), with the cheapest first.
  std::vector<std::pair<double, int>> seats(buyers.size());
  for (int seller = 0; seller + 1 < count(starts); ++seller) {
    std::fill(seats.begin() + starts[seller], seats.begin() + starts[seller + 1],
              std::pair(tree.price(seller), -1));
  }
  unsigned bids = 0;
  for (int first = 0; first < count(buyers); ++first) {
    for (int buyer = first; buyer >= 0;) {
      if (++bids % 1024 == 0) {
        execution.checkpoint();
      }
      const auto [seller, best, next] = tree.offersAt(buyers[buyer]);
      const auto begin = seats.begin() + starts[seller];
      const auto end = seats.begin() + starts[seller + 1];
      std::pop_heap(begin, end, std::greater());
      buyer = std::exchange(end[-1], {tree.price(seller) + (next - best) + slack, buyer}).second;
      std::push_heap(begin, end, std::greater());
      tree.raisePrice(seller, begin->first);
    }
  }
}

} // namespace

template <int D>
Eigen::VectorXd weightsByAuction(const Medium<D>& medium, const Generators<D>& generators,
                                 const Eigen::VectorXd& targets, const Execution& execution) {
  const int cellCount = count(generators);
  const auto placeOf = [&](int i) { return medium.domain().wrap(generators[i].position); };
  const std::vector<int> order = spatialOrder<D>(cellCount, placeOf, execution);
  const double seatsPerMass = std::max(8.0 * cellCount, 2000.0) / targets.sum();
  std::vector<Vector<D>> sellers;
  std::vector<int> starts{0};
  double owed = 0;
  for (const int i : order) {
    sellers.push_back(placeOf(i));
    owed += seatsPerMass * targets[i];
    starts.push_back(std::max(starts.back() + 1, static_cast<int>(std::lround(owed))));
  }
  const std::vector<Vector<D>> buyers = drawEvenly(medium, starts.back(), execution);

  const auto [sellersSize, sellersStep] = scalesOf(sellers);
  const auto [buyersSize, buyersStep] = scalesOf(buyers);
  // A slack that is lost in the rounding of the offers would never end the bidding.
  const double farthest = sellersSize + buyersSize + (sellers[0] - buyers[0]).norm();
  const double least = std::max(0.3 * sellersStep * buyersStep, 1e-13 * farthest * farthest);
  PriceTree<D> tree(medium.domain(), std::move(sellers));
  for (double slack = std::max(farthest * sellersSize / 10, least);; slack /= 4) {
    holdAuction(buyers, starts, slack, tree, execution);
    if (slack <= least) {
      break;
    }
  }
  Eigen::VectorXd weights(cellCount);
  for (int k = 0; k < cellCount; ++k) {
    weights[order[k]] = -tree.price(k);
  }
  return weights;
}

template Eigen::VectorXd weightsByAuction(const Medium<2>&, const Generators<2>&,
                                          const Eigen::VectorXd&, const Execution&);
template Eigen::VectorXd weightsByAuction(const Medium<3>&, const Generators<3>&,
                                          const Eigen::VectorXd&, const Execution&);

} // namespace powercells
