#include "density/mesh/SimplexSampler.h"

#include "geometry/SimplexIntegrals.h"
#include "support/Fingerprint.h"

#include <map>

namespace powercells {

template <int D, int K>
SimplexSampler<D, K>::SimplexSampler(const ValuedMesh<D, K>& mesh,
                                     const std::vector<int>& simplices, const Ranks& ranks)
    : mesh_(mesh) {
  struct Bin {
    int level = 0;
    double volume = 0;
    double mass = 0;
  };
  std::map<int, Bin> bins;
  const auto add = [&bins](const Bin& part) {
    Bin& bin = bins[part.level];
    bin = {part.level, bin.volume + part.volume, bin.mass + part.mass};
  };
  for (const int simplex : simplices) {
    const Corners<D, K> corners = mesh.cornersOf(simplex);
    const double volume = measureOf<D, K>(corners);
    if (const double mean = mesh.meanOn(simplex); volume > 0 && mean > 0) {
      const Vector<D> centre = centreOf<D, K>(corners);
      Fingerprint name;
      name.add(centre[0], centre[1], centre[D - 1]);
      entries_.push_back({scramble(name.value()), simplex});
      add({static_cast<int>(std::floor(4 * std::log2(mean))), volume, mean * volume});
    }
  }
  std::stable_sort(entries_.begin(), entries_.end(),
                   [](const Entry& a, const Entry& b) { return a.name < b.name; });
  bucketCount_ = static_cast<std::uint64_t>(std::min(1 + ranks.sumOf(count(entries_)) / 8, 1e6));
  std::vector<Bin> parts;
  parts.reserve(bins.size());
  for (const auto& [level, bin] : std::exchange(bins, {})) {
    parts.push_back(bin);
  }
  for (const Bin& part : ranks.gather(parts)) {
    add(part);
  }
  for (const auto& [level, bin] : bins) {
    levels_.push_back({bin.mass / bin.volume, bin.volume});
  }
}

/// A point takes a bucket by the sum of its chances. The simplices there race, each with an
/// exponential time, and the first to finish on any process has the point.
template <int D, int K>
std::vector<Vector<D>> SimplexSampler<D, K>::sample(int pointCount, double exponent,
                                                    const Random& random,
                                                    const Execution& execution) const {
  std::vector<double> chances(entries_.size());
  execution.forEach(count(entries_), 1 << 12, [&](int k) {
    const int simplex = entries_[k].simplex;
    chances[k] = measureOf<D, K>(mesh_.cornersOf(simplex)) *
                 std::pow(mesh_.meanOn(simplex) / levels_.back().density, exponent);
  });
  std::vector<double> running(bucketCount_);
  for (int k = 0; k < count(entries_); ++k) {
    running[bucketOf(entries_[k])] += chances[k];
  }
  execution.ranks().sum(running);
  std::partial_sum(running.begin(), running.end(), running.begin());

  struct Finish {
    double time;
    Vector<D> point;
  };
  std::vector<Finish> finishes(pointCount, {infinity, Vector<D>::Zero()});
  execution.forEach(pointCount, 1 << 10, [&](int index) {
    Random own = random.fork(index);
    const auto bucket =
        std::upper_bound(running.begin(), running.end() - 1, own.uniform() * running.back()) -
        running.begin();
    const Vector<K> shares = anyShares<K>(own);
    for (auto entry =
             std::partition_point(entries_.begin(), entries_.end(),
                                  [&](const Entry& one) { return bucketOf(one) < bucket; });
         entry != entries_.end() && bucketOf(*entry) == bucket; ++entry) {
      if (const double time =
              -std::log(1 - own.fork(entry->name).uniform()) / chances[entry - entries_.begin()];
          time < finishes[index].time) {
        finishes[index] = {time, pointAt<D, K>(shares, mesh_.cornersOf(entry->simplex))};
      }
    }
  });
  finishes = execution.ranks().gather(std::move(finishes));
  std::vector<Vector<D>> points(pointCount);
  for (std::size_t k = 0; k < finishes.size(); ++k) {
    if (Finish& best = finishes[k % pointCount]; finishes[k].time <= best.time) {
      best = finishes[k];
      points[k % pointCount] = best.point;
    }
  }
  return points;
}

template class SimplexSampler<2, 3>;
template class SimplexSampler<3, 3>;
template class SimplexSampler<3, 4>;

} // namespace powercells
