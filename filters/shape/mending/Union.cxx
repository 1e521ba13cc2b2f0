#include "shape/mending/Union.h"

#include "geometry/Ridges.h"
#include "shape/boolean/Selection.h"
#include "support/DisjointSets.h"

#include <numeric>
#include <set>

namespace powercells {
namespace {

/// With a copy of each point for each part that has it.
template <int D>
Facets<D> takenApart(const Soup<D>& soup) {
  Facets<D> apart;
  std::map<std::pair<int, int>, int> indices;
  apart.simplices = soup.simplices;
  for (int facet = 0; facet < soup.size(); ++facet) {
    for (int& point : apart.simplices[facet]) {
      const auto [entry, isNew] =
          indices.emplace(std::pair(soup.parts[facet], point), count(indices));
      if (isNew) {
        apart.points.push_back(soup.points[point]);
      }
      point = entry->second;
    }
  }
  return apart;
}

/// Keeps parts that are closed by themselves. Otherwise a part is what hangs together.
template <int D>
void numberParts(Soup<D>& soup) {
  if (!Ridges<D>(takenApart(soup)).open().empty()) {
    soup.parts.assign(soup.size(), 0);
  }
  DisjointSets sets(soup.size());
  Ridges<D>(takenApart(soup)).forEach([&](const RidgeUse* uses, int useCount) {
    for (int k = 1; k < useCount; ++k) {
      sets.join(uses[0].facet, uses[k].facet);
    }
  });
  int next = 0;
  for (const std::vector<int>& facets : sets.groups()) {
    for (const int facet : facets) {
      soup.parts[facet] = next;
    }
    ++next;
  }
}

/// What is known of one part.
struct Part {
  /// Otherwise its facets cannot be wound alike, and only their parity counts.
  bool isOriented = true;
  double volume = 0;
  /// The volume of its bounds.
  double extent = 0;
  /// The parts that it is a hole or an island in, and the length of the longest chain of them.
  std::set<int> containers;
  int depth = 0;
};

std::vector<int> holdersAmong(const WindingNumbers& windings, const std::vector<Part>& parts) {
  std::vector<int> holders;
  for (const auto& [part, winding] : windings) {
    if (parts[part].isOriented || winding % 2 != 0) {
      holders.push_back(part);
    }
  }
  return holders;
}

/// Of the samples on either side of all facets, those that two parts both hold.
struct Overlap {
  int sampleCount = 0;
  /// The size of the first part's own facets that they stand for.
  double size = 0;

  void operator+=(const Overlap& other) {
    sampleCount += other.sampleCount;
    size += other.size;
  }
};

template <int D>
std::map<Edge, Overlap> overlapsAmong(const Shells<D>& shells, const std::vector<Part>& parts,
                                      const Execution& execution) {
  constexpr int blockSize = 256;
  const FacetTree<D> tree(shells, execution);
  const double offset = 1e-8 * shells.bounds().sizes().norm();
  std::vector<std::map<Edge, Overlap>> found(blockCount(shells.size(), blockSize));
  execution.forEachBlock(shells.size(), blockSize, [&](const Block& block) {
    for (int sample = 2 * (D + 1) * block.begin; sample < 2 * (D + 1) * block.end; ++sample) {
      const int facet = sample / (2 * (D + 1));
      const Facet<D> at = shells.cornersOf(facet);
      const Vector<D> centre = centreOf<D, D>(at);
      const int corner = sample / 2 % (D + 1);
      const Vector<D> place =
          centre + 0.987 * ((corner < D ? at[corner] : centre) - centre) +
          (sample % 2 == 0 ? offset : -offset) * areaVectorOf(at).stableNormalized();
      const std::vector<int> holders = holdersAmong(shells.windingsAt(place, tree), parts);
      for (const int a : holders) {
        for (const int b : holders) {
          found[block.index][{a, b}] +=
              {1, corner == D && shells.shellOf[facet] == a ? measureOf<D, D>(at) : 0};
        }
      }
    }
  });
  std::map<Edge, Overlap> shared;
  for (const std::map<Edge, Overlap>& own : found) {
    for (const auto& [pair, overlap] : own) {
      shared[pair] += overlap;
    }
  }
  return shared;
}

/// A lake's rounded shore may cross that of its country. So a part that is wound against another
/// is a hole in it even if a little of it sticks out.
void findNesting(const std::map<Edge, Overlap>& shared, std::vector<Part>& parts) {
  // A part comes before all that are within it.
  std::vector<std::tuple<double, int, int>> order;
  for (const auto& [pair, overlap] : shared) {
    if (pair[0] == pair[1]) {
      order.emplace_back(-parts[pair[0]].extent, -overlap.sampleCount, pair[0]);
    }
  }
  std::sort(order.begin(), order.end());
  std::vector<bool> isPlaced(parts.size());
  for (const auto& [extent, sampleCount, index] : order) {
    Part& part = parts[index];
    const Overlap& whole = shared.at({index, index});
    for (auto entry = shared.lower_bound({index, 0});
         entry != shared.end() && entry->first[0] == index; ++entry) {
      const int other = entry->first[1];
      const bool isLake =
          part.volume * parts[other].volume < 0 && entry->second.size > 0.8 * whole.size;
      if (isPlaced[other] && (isLake || entry->second.sampleCount == whole.sampleCount)) {
        part.containers.insert(other);
        part.depth = std::max(part.depth, parts[other].depth + 1);
      }
    }
    isPlaced[index] = true;
  }
}

} // namespace

template <int D>
Facets<D> unionOf(Soup<D> soup, const Execution& execution) {
  numberParts(soup);
  Facets<D> facets = takenApart(soup);
  if (!unbalancedAmong<D>(facets).empty()) {
    windAlike<D>(facets);
  }
  std::vector<Part> parts(
      soup.size() > 0 ? 1 + *std::max_element(soup.parts.begin(), soup.parts.end()) : 0);
  for (const int facet : unbalancedAmong<D>(facets)) {
    parts[soup.parts[facet]].isOriented = false;
  }
  Shells<D> shells{{facets.points, {}}, {}, {}};
  const std::vector<int> net = netMultiplicitiesOf<D>(facets);
  for (int facet = 0; facet < facets.size(); ++facet) {
    if (net[facet] != 0) {
      std::array<int, D>& corners = shells.simplices.emplace_back(facets.simplices[facet]);
      std::swap(corners[0], corners[net[facet] < 0 ? 1 : 0]);
      shells.shellOf.push_back(soup.parts[facet]);
      shells.multiplicities.push_back(std::abs(net[facet]));
      parts[soup.parts[facet]].volume +=
          net[facet] * coneVolume<D>(Vector<D>::Zero(), facets.cornersOf(facet));
    }
  }
  std::vector<Box<D>> bounds(parts.size());
  for (int facet = 0; facet < shells.size(); ++facet) {
    const int part = shells.shellOf[facet];
    parts[part].extent = bounds[part].extend(shells.boundsOf(facet)).volume();
  }
  if (parts.size() > 1) {
    findNesting(overlapsAmong(shells, parts, execution), parts);
  }
  // What is solid grows, so that parts which touch are joined.
  std::vector<int> growths(parts.size());
  std::transform(parts.begin(), parts.end(), growths.begin(), [](const Part& part) {
    return (part.volume < 0) == (part.depth % 2 == 1) ? 1 : -1;
  });
  const auto isInside = [&](const WindingNumbers& windings) {
    const std::vector<int> holders = holdersAmong(windings, parts);
    return std::any_of(holders.begin(), holders.end(), [&](int part) {
      return parts[part].depth % 2 == 0 &&
             std::none_of(holders.begin(), holders.end(), [&](int hole) {
               return parts[hole].depth % 2 == 1 && parts[hole].containers.count(part) > 0;
             });
    });
  };
  return boundaryWhere<D>(shells, growths, isInside, execution);
}

POWERCELLS_INSTANTIATE(unionOf);

} // namespace powercells
