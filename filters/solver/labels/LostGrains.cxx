#include "solver/labels/LostGrains.h"

#include "diagram/Revival.h"

namespace powercells {
namespace {

/// One grain that comes back may cover another.
constexpr int mostRoundsOfReturn = 20;

/// Its power rises by more within half a voxel than its host's changes within one.
template <int D>
TensorSite<D> islandAt(const Vector<D>& place, const TensorSite<D>& host, const Vector<D>& spacing,
                       int grain) {
  const Vector<D> slope = 2 * host.tensor * (place - host.place);
  const double rise = slope.cwiseAbs().dot(spacing) + spacing.dot(host.tensor.cwiseAbs() * spacing);
  return {place, (4 * rise * spacing.cwiseAbs2().cwiseInverse()).asDiagonal(),
          rise - host.powerAt(place), grain};
}

/// A generator among those of the cells that meet near a place opens its cell there.
template <int D>
Vector<D> amongTheLeadersAt(const Vector<D>& place, const TensorSites<D>& sites) {
  std::vector<std::pair<double, int>> powers;
  for (const TensorSite<D>& site : sites) {
    powers.emplace_back(site.powerAt(place), site.generator);
  }
  const int size = std::min(D + 1, count(powers));
  std::partial_sort(powers.begin(), powers.begin() + size, powers.end());
  Vector<D> mean = Vector<D>::Zero();
  for (int k = 0; k < size; ++k) {
    mean += sites[powers[k].second].place / size;
  }
  return mean;
}

} // namespace

template <int D>
void giveEachGrainAVoxel(TensorSites<D>& sites, const GrainMap<D>& map,
                         const PointGroups<D>& voxels, const Execution& execution) {
  for (int round = 0, lost = 1; round < mostRoundsOfReturn && lost > 0; ++round) {
    const std::vector<int> winners = voxels.winners(sites, execution);
    std::vector<std::pair<double, int>> misses(sites.size(), {infinity, 0});
    for (int k = 0; k < count(winners); ++k) {
      const int own = map.grains[k];
      const double miss =
          sites[own].powerAt(map.places[k]) - sites[winners[k]].powerAt(map.places[k]);
      misses[own] = std::min(misses[own], {own == winners[k] ? -1 : miss, k});
    }
    const TensorSites<D> hosts = sites;
    lost = 0;
    for (int i = 0; i < count(sites); ++i) {
      if (const auto [miss, k] = misses[i]; miss >= 0) {
        sites[i] = islandAt(map.places[k], hosts[winners[k]], map.spacing, i);
        ++lost;
      }
    }
  }
}

template <int D>
void giveEachGrainACell(TensorSites<D>& sites, const GrainMap<D>& map, const GrainModel<D>& model,
                        const Execution& execution) {
  PowerDiagram<D> diagram{Domain<D>(map.bounds)};
  Generators<D> generators;
  for (const TensorSite<D>& site : sites) {
    generators.push_back({site.place, site.weight});
  }
  for (int round = 0; round < mostRoundsOfReturn; ++round) {
    diagram.build(generators, execution);
    std::vector<Hidden> hidden;
    for (int cell = 0; cell < diagram.cellCount(); ++cell) {
      hidden.insert(hidden.end(), diagram.isEmpty(cell) ? 1 : 0,
                    {diagram.generatorOf(cell), map.spacing.minCoeff() / (1 + round)});
    }
    if (hidden.empty()) {
      break;
    }
    for (int k = 0; k < count(hidden) && round == 0; ++k) {
      // A little of its own keeps it apart from others at the same vertex.
      const Vector<D>& centroid = model.centroidOf(hidden[k].generator);
      generators[hidden[k].generator].position =
          0.8 * amongTheLeadersAt(centroid, sites) + 0.2 * centroid;
    }
    revive(hidden, diagram, generators, execution);
  }
  for (int i = 0; i < count(sites); ++i) {
    sites[i].place = generators[i].position;
    sites[i].weight = generators[i].weight;
  }
}

POWERCELLS_INSTANTIATE(giveEachGrainAVoxel);
POWERCELLS_INSTANTIATE(giveEachGrainACell);

} // namespace powercells
