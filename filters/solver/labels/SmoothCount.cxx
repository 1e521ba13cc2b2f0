#include "solver/labels/SmoothCount.h"

#include "support/Random.h"

namespace powercells {
namespace {

/// A grain whose power is so much above the least gets no share.
constexpr double marginOfShares = 8;

/// Small grains count for more, so that they keep their cells.
template <int D>
GrainMap<D> sampleOfGrains(const GrainMap<D>& map, const GrainModel<D>& model, double share,
                           std::vector<double>& weights) {
  // A few grains are cheap, and can have more.
  const double most = std::max(3000.0, 1e6 / model.size());
  std::vector<double> chances;
  for (int i = 0; i < model.size(); ++i) {
    const double size = model.voxelCountOf(i);
    chances.push_back(std::min(std::clamp(share * size, 30.0, most) / size, 1.0));
    weights.push_back((1 + 2 / size) / chances[i]);
  }
  GrainMap<D> sample;
  Random random(0);
  for (std::size_t k = 0; k < map.places.size(); ++k) {
    if (random.uniform() < chances[map.grains[k]]) {
      sample.places.push_back(map.places[k]);
      sample.grains.push_back(map.grains[k]);
    }
  }
  return sample;
}

} // namespace

/// What one thread has found in a block of voxels.
template <int D>
struct alignas(64) SmoothCount<D>::Tally {
  struct Entry {
    int grain;
    typename GrainModel<D>::Sums sums = GrainModel<D>::Sums::Zero();
    typename GrainModel<D>::Sums curvature = GrainModel<D>::Sums::Zero();
  };

  Entry& of(int grain) {
    if (rows[grain] < 0) {
      rows[grain] = count(entries);
      entries.push_back({grain});
    }
    return entries[rows[grain]];
  }

  std::vector<int> rows;
  std::vector<Entry> entries{};
  std::vector<std::pair<int, double>> shares{};
  double loss = 0;
  double matched = 0;
};

template <int D>
SmoothCount<D>::SmoothCount(const GrainMap<D>& map, const GrainModel<D>& model, double share,
                            const Execution& execution)
    : model_(model), sample_(sampleOfGrains(map, model, share, weights_)),
      groups_(sample_.places, execution) {}

template <int D>
void SmoothCount<D>::addVoxel(int k, const TensorSites<D>& sites, const std::vector<int>& rivals,
                              double q, Tally& tally) const {
  const int own = sample_.grains[k];
  const Vector<D>& place = sample_.places[k];
  const double ownPower = sites[own].powerAt(place);
  double least = ownPower;
  auto& shares = tally.shares;
  shares.clear();
  for (const int rival : rivals) {
    if (const double power = sites[rival].powerAt(place);
        rival != own && power < least + marginOfShares) {
      shares.emplace_back(rival, power);
      least = std::min(least, power);
    }
  }
  tally.matched += ownPower == least ? weights_[own] : 0;
  if (shares.empty()) {
    return;
  }
  shares.emplace_back(own, ownPower);
  double sum = 0;
  for (auto& [grain, share] : shares) {
    sum += share = std::exp(least - share);
  }
  const double kept =
      q == 1 ? shares.back().second / sum : std::exp(q * (least - ownPower - std::log(sum)));
  tally.loss += weights_[own] * (1 - kept) / q;
  for (const auto& [grain, share] : shares) {
    const double p = share / sum;
    Vector<D + 1> step;
    step << place - model_.centroidOf(grain), 1;
    typename Tally::Entry& entry = tally.of(grain);
    const typename GrainModel<D>::Sums square = weights_[own] * step * step.transpose();
    entry.sums += kept * ((grain == own ? 1 : 0) - p) * square;
    entry.curvature += p * (1 - p) * square;
  }
}

template <int D>
auto SmoothCount<D>::at(const TensorSites<D>& sites, double q, const Execution& execution) const
    -> Value {
  std::vector<Tally> ofWorkers(execution.threads(), {std::vector<int>(sites.size(), -1)});
  std::vector<Tally> ofBlocks(groups_.mostBlocks(), {{}});
  const auto visit = [&](const Block& run, const std::vector<int>& rivals) {
    for (int k = run.begin; k < run.end; ++k) {
      addVoxel(groups_.order()[k], sites, rivals, q, ofWorkers[run.worker]);
    }
  };
  const auto finish = [&](const Block& block) {
    Tally& tally = ofWorkers[block.worker];
    for (const auto& entry : tally.entries) {
      tally.rows[entry.grain] = -1;
    }
    std::swap(tally, ofBlocks[block.index]);
    std::swap(tally.rows, ofBlocks[block.index].rows);
  };
  groups_.forEachGroup(sites, marginOfShares, visit, finish, execution);

  Value value{0, 0, {sites.size(), GrainModel<D>::Sums::Zero()}, {}};
  value.curvatures = value.sums;
  for (const Tally& tally : ofBlocks) {
    value.loss += tally.loss;
    value.matched += tally.matched;
    for (const auto& entry : tally.entries) {
      value.sums[entry.grain] += entry.sums;
      value.curvatures[entry.grain] += entry.curvature;
    }
  }
  return value;
}

template class SmoothCount<2>;
template class SmoothCount<3>;

} // namespace powercells
