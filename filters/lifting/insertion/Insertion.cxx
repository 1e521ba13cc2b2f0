#include "lifting/insertion/Insertion.h"

#include "lifting/insertion/Inserter.h"
#include "support/Buckets.h"
#include "support/Compiler.h"
#include "support/Memory.h"
#include "support/Random.h"

#include <memory>

namespace powercells {
namespace {

/// A little more than random points need, which is 2 and 6.77.
template <int D>
constexpr int simplicesPerPoint = D == 2 ? 2 : 7;

/// Districts have enough points that a cavity seldom reaches beyond the territory. The fewest that
/// threads can share may be smaller, because most of their sides are open.
double districtCountFor(int pointCount) {
  return std::max(pointCount / 2000.0, std::min(pointCount / 200.0, fewestDistricts));
}

template <int D>
class Insertion {
public:
  Insertion(const Sites<D>& sites, Simplices<D>& simplices, SimplexSlots& unused,
            const Execution& execution)
      : sites_(sites), simplices_(simplices), unused_(unused), execution_(execution),
        inserters_(execution.threads()) {}

  /// Inserts by districts for as long as that gets on, with larger ones for what is left each time.
  /// `later` is the number of points that later calls will bring.
  void insert(std::vector<int> points, int later) {
    later_ = later;
    for (double districts = districtCountFor(count(points)); !points.empty(); districts /= 4) {
      const auto groups = divideIntoDistricts(sites_, Torus<D>(), points.data(), count(points),
                                              districts, execution_);
      if (groups.empty()) {
        break;
      }
      std::vector<int> left;
      for (const std::vector<District<D>>& group : groups) {
        insertAtOnce(points, group, left);
      }
      std::sort(left.begin(), left.end());
      points = std::move(left);
      watchGrowth(count(points));
    }
    insertInTurn(points);
  }

private:
  Inserter<D>& inserterOf(int worker) {
    if (!inserters_[worker]) {
      inserters_[worker] = std::make_unique<Inserter<D>>(sites_, simplices_);
    }
    return *inserters_[worker];
  }

  /// Points on two skew lines, for one, have a simplex for each pair. The points still to come are
  /// taken to make no fewer each than those so far.
  void watchGrowth(int waiting) {
    // With what its vertex takes in the output.
    constexpr double bytesPerSimplex = 200;
    const double perPoint =
        static_cast<double>(simplices_.size()) / (sites_.size() - later_ - waiting);
    if (count(simplices_) > nextLook_ && perPoint > 4 * simplicesPerPoint<D>) {
      nextLook_ = count(simplices_) / 4 * 5;
      requireMemory(
          perPoint * sites_.size() * bytesPerSimplex, execution_.ranksOnHost(),
          text("a diagram with ", std::lround(perPoint), " or more vertices for each seed"),
          "`Seeds` that lie along a few curves do that: use fewer, or spread them out.");
    }
  }

  int anySimplex() const {
    int index = count(simplices_) - 1;
    while (simplices_[index].isRemoved()) {
      --index;
    }
    return index;
  }

  void insertInTurn(const std::vector<int>& points) {
    if (points.empty()) {
      return;
    }
    Inserter<D>& inserter = inserterOf(0);
    inserter.territory = {};
    inserter.last = anySimplex();
    inserter.slots = unused_.lend<D>(count(unused_.freed), simplices_);
    for (int n = 0; n < count(points); ++n) {
      if (n % 16 == 15) {
        execution_.checkpoint();
        watchGrowth(count(points) - n);
      }
      for (int wanted = 256; !inserter.insert(points[n]); wanted *= 2) {
        const int more = count(inserter.slots.freed) + wanted;
        unused_.takeBack<D>(inserter.slots, simplices_);
        inserter.slots = unused_.lend<D>(more, simplices_);
      }
    }
    unused_.takeBack<D>(inserter.slots, simplices_);
  }

  /// Adds the points that could not be inserted to `left`.
  void insertAtOnce(const std::vector<int>& points, const std::vector<District<D>>& group,
                    std::vector<int>& left) {
    struct Job {
      int start;
      SimplexSlots slots;
      std::vector<int> left;
    };
    std::vector<Job> jobs(group.size());
    const int any = anySimplex();
    // The walk from the last district is far shorter than one from anywhere.
    execution_.forEachBlock(count(group), 1 + count(group) / 16, [&](const Block& block) {
      for (int k = block.begin, from = any; k < block.end; from = jobs[k++].start) {
        jobs[k].start =
            locate(sites_, simplices_, from, points[group[k].items[group[k].items.size() / 2]]);
      }
    });
    for (int k = 0; k < count(group); ++k) {
      jobs[k].slots =
          unused_.lend<D>(count(group[k].items) * simplicesPerPoint<D> + 64, simplices_);
      if (!group[k].territory.holds(sites_, simplices_[jobs[k].start])) {
        jobs[k].start = -1;
      }
    }
    execution_.forEachBlock(count(group), 1, [&](const Block& block) {
      Job& job = jobs[block.index];
      Inserter<D>& inserter = inserterOf(block.worker);
      inserter.territory = group[block.index].territory;
      inserter.last = job.start;
      std::swap(inserter.slots, job.slots);
      int tried = 0;
      for (const int item : group[block.index].items) {
        if (++tried % 256 == 0) {
          execution_.checkpoint();
        }
        if (job.start < 0 || !inserter.insert(points[item])) {
          job.left.push_back(points[item]);
        }
      }
      std::swap(inserter.slots, job.slots);
    });
    for (Job& job : jobs) {
      unused_.takeBack<D>(job.slots, simplices_);
      left.insert(left.end(), job.left.begin(), job.left.end());
    }
  }

  const Sites<D>& sites_;
  Simplices<D>& simplices_;
  SimplexSlots& unused_;
  const Execution& execution_;
  std::vector<std::unique_ptr<Inserter<D>>> inserters_;
  int later_ = 0;
  int nextLook_ = 100'000;
};

/// The weights above which a point comes a round earlier. None unless the weights are spread widely
/// enough to hide many points, which are then cheapest to insert last.
template <int D>
std::vector<double> weightThresholds(const Sites<D>& sites, int first) {
  constexpr int sampleSize = 256;
  const int pointCount = sites.size() - first;
  if (pointCount < 4 * sampleSize) {
    return {};
  }
  std::vector<double> weights;
  std::vector<double> squaredSteps;
  for (int k = 0; k < sampleSize; ++k) {
    const int site = first + static_cast<int>(scramble(k) % (pointCount - 1));
    weights.push_back(sites.point(site).weight);
    squaredSteps.push_back(
        (sites.point(site + 1).position - sites.point(site).position).squaredNorm());
  }
  std::sort(weights.rbegin(), weights.rend());
  std::sort(squaredSteps.begin(), squaredSteps.end());
  if (weights[sampleSize / 16] - weights[sampleSize / 2] < 2 * squaredSteps[sampleSize / 2]) {
    return {};
  }
  return {weights[sampleSize / 16], weights[sampleSize / 4]};
}

} // namespace

/// Works in rounds, each a random sample several times the size of the one before. Chance bounds
/// the work, and the spatial order within a round keeps walks short and memory close (Amenta, Choi
/// and Rote 2003).
template <int D>
void insertSites(const Sites<D>& sites, int first, Simplices<D>& simplices, SimplexSlots& unused,
                 const Execution& execution) {
  const int pointCount = sites.size() - first;
  int roundCount = 1;
  for (int size = pointCount; size > 32; size >>= D) {
    ++roundCount;
  }
  const std::vector<double> thresholds = weightThresholds(sites, first);
  roundCount += count(thresholds);
  const auto roundOf = [&](int k) {
    int roundsAfter = trailingZeros(scramble(first + k) | 1ULL << 63U) / D;
    for (const double threshold : thresholds) {
      roundsAfter += sites.point(first + k).weight < threshold ? 0 : 1;
    }
    return std::max(0, roundCount - 1 - roundsAfter);
  };
  Buffer<int> order(pointCount);
  const std::vector<int> starts = sortIntoBuckets(
      pointCount, roundCount, roundOf, [&](int k, int at) { order[at] = first + k; }, execution);

  // Memory that is never touched costs nothing, and moving the array would.
  if (const std::size_t likely = std::size_t{simplicesPerPoint<D>} * sites.size();
      simplices.capacity() < likely * 9 / 8) {
    simplices.reserve(likely * 3 / 2 + 1024);
  }
  Insertion<D> insertion(sites, simplices, unused, execution);
  for (int round = 0; round + 1 < count(starts); ++round) {
    insertion.insert({order.begin() + starts[round], order.begin() + starts[round + 1]},
                     pointCount - starts[round + 1]);
  }
}

POWERCELLS_INSTANTIATE(insertSites);

} // namespace powercells
