#include "shape/cutting/NearbySites.h"

#include <atomic>

namespace powercells {
namespace {

/// So many cells share one search of the tree.
constexpr int cellsPerBunch = 8;
constexpr int longestMeanList = 40;

} // namespace

void NearbySites::placeSites(const Generators<3>& generators, const Execution& execution) {
  const auto boundsOf = [&](int i) { return Box<3>(generators[i].position); };
  if (updates_++ % 32 == 0 || tree_.order().size() != generators.size()) {
    tree_ = BoxTree<3>(count(generators), boundsOf, execution);
  } else {
    tree_.refit(boundsOf);
  }
  ordered_.reset({});
  ordered_.extend(count(generators));
  heaviest_ = -infinity;
  for (int cell = 0; cell < count(generators); ++cell) {
    ordered_.set(cell, generators[generatorOf(cell)], generatorOf(cell));
    heaviest_ = std::max(heaviest_, ordered_.point(cell).weight);
  }
}

/// A site that is farther has the higher power at all points within reach.
double NearbySites::radiusOf(int cell) const {
  const double reach = sureReaches_[cell] + 1e3 * resolution();
  return 1.001 * (reach + std::sqrt(reach * reach + (heaviest_ - pointOf(cell).weight)));
}

/// Those that may be within the radius of any of these cells.
void NearbySites::gatherRound(int begin, int end, std::vector<int>& sites) const {
  Box<3> bounds;
  double radius = 0;
  for (int cell = begin; cell < end; ++cell) {
    bounds.extend(pointOf(cell).position);
    radius = std::max(radius, radiusOf(cell));
  }
  sites.clear();
  tree_.forEachRunWhere(
      [&](const Box<3>& box) {
        return (box.min() - bounds.max())
                   .cwiseMax(bounds.min() - box.max())
                   .cwiseMax(0)
                   .squaredNorm() <= radius * radius;
      },
      [&](int first, int last) {
        for (int site = first; site < last; ++site) {
          sites.push_back(site);
        }
      });
}

bool NearbySites::update(const Generators<3>& generators, const std::vector<double>& reaches,
                         double resolution, const Execution& execution) {
  constexpr int blockSize = 32 * cellsPerBunch;
  const int size = count(generators);
  placeSites(generators, execution);
  reset(ordered_, resolution, size, blockSize);
  sureReaches_.resize(size);
  std::atomic<std::int64_t> room = std::int64_t{longestMeanList} * size;
  execution.forEachBlock(size, blockSize, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end; ++cell) {
      sureReaches_[cell] = reaches[generatorOf(cell)];
    }
    std::vector<int> near;
    std::vector<int> kept;
    int listed = 0;
    fillLists(block, [&](int cell, std::vector<int>& sites) {
      if (cell % cellsPerBunch == 0) {
        near.clear();
        if ((room -= std::exchange(listed, 0)) >= 0) {
          gatherRound(cell, std::min(cell + cellsPerBunch, size), near);
        }
        kept.resize(near.size() + 1);
      }
      const Vector<3> centre = pointOf(cell).position;
      const double radius = radiusOf(cell);
      auto next = kept.begin();
      for (const int site : near) {
        *next = site;
        next += static_cast<int>((ordered_.point(site).position - centre).squaredNorm() <=
                                 radius * radius) &
                static_cast<int>(site != cell);
      }
      sites.insert(sites.end(), kept.begin(), next);
      listed += static_cast<int>(next - kept.begin());
    });
    room -= listed;
  });
  return room >= 0;
}

void NearbySites::addRivals(int cell, const Vector<3>& point, std::vector<int>& sites) const {
  // Less the largest weight, a power is no smaller than the squared distance.
  const auto powerOf = [&](int site) {
    return (ordered_.point(site).position - point).squaredNorm() +
           (heaviest_ - ordered_.point(site).weight);
  };
  const auto allowingForRounding = [&](double power) {
    return std::pow(1.001 * std::sqrt(power) + 1e3 * resolution(), 2);
  };
  double most = allowingForRounding(powerOf(cell));
  tree_.forEachRunWithin(point, most, [&](int first, int last) {
    for (int site = first; site < last; ++site) {
      if (const double power = powerOf(site); power <= most && site != cell) {
        sites.push_back(site);
        most = std::min(most, allowingForRounding(power));
      }
    }
  });
}

} // namespace powercells
