#include "diagram/Welding.h"

#include "support/Compiler.h"

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

constexpr int verticesPerBlock = 1 << 14;
/// In place of a parent, for a vertex that no generator's cell has.
constexpr int unused = -1;

using Edges = std::vector<std::pair<int, int>>;

/// Returns the edges to weld. On the way it calls visit(index) for each simplex, on any thread.
template <int D, typename Visit>
Edges surveyVertices(const PowerDiagram<D>& diagram, const Visit& visit,
                     const Execution& execution) {
  const Simplices<D>& simplices = diagram.triangulation().simplices();
  const Vertices<D>& vertices = diagram.vertices();
  const double resolution = diagram.domain().resolution();
  std::vector<Edges> edges(blockCount(count(simplices), verticesPerBlock));
  execution.forEachBlock(count(simplices), verticesPerBlock, [&](const Block& block) {
    for (int index = block.begin; index < block.end; ++index) {
      const Simplex<D>& simplex = simplices[index];
      visit(index);
      if (simplex.isRemoved()) {
        continue;
      }
      for (const FacetLink link : simplices[std::min(index + 8, block.end - 1)].across) {
        prefetch(&vertices[std::clamp(link.simplex(), index, count(simplices) - 1)]);
      }
      for (const FacetLink link : simplex.across) {
        // A branch on which is the later would be unpredictable.
        const int later = std::max(link.simplex(), index);
        const double gap = (vertices[index] - vertices[later]).cwiseAbs().maxCoeff();
        if (static_cast<int>(gap <= resolution) > static_cast<int>(later == index)) {
          edges[block.index].emplace_back(index, later);
        }
      }
    }
  });
  return joined(edges);
}

/// Gives each end of the edges the vertex that stands for its group: one on the most walls, to keep
/// them flat.
template <int D>
void weld(const PowerDiagram<D>& diagram, const Edges& edges, Buffer<int>& parent) {
  const auto root = [&parent](int index) {
    while (parent[index] != index && parent[index] != unused) {
      const int above = parent[index];
      index = parent[index] = parent[above] == unused ? above : parent[above];
    }
    return index;
  };
  const auto priority = [&](int index) {
    const auto& corners = diagram.triangulation().simplices()[index].sites;
    const auto isWall = [&](int site) { return diagram.sites().isWall(site); };
    return std::pair(std::count_if(corners.begin(), corners.end(), isWall), -index);
  };
  for (const auto& [from, to] : edges) {
    int kept = root(from);
    int lost = root(to);
    if (kept != lost) {
      if (priority(kept) < priority(lost)) {
        std::swap(kept, lost);
      }
      parent[kept] = parent[kept] == unused && parent[lost] == unused ? unused : kept;
      parent[lost] = kept;
    }
  }
  for (const auto& [from, to] : edges) {
    for (const int end : {from, to}) {
      if (const int top = root(end); top != end) {
        parent[end] = top;
      }
    }
  }
}

} // namespace

template <int D>
WeldedPoints<D>::WeldedPoints(const PowerDiagram<D>& diagram, const Execution& execution)
    : pointOf(diagram.triangulation().simplices().size()) {
  const int size = count(pointOf);
  Buffer<int> parent(size);
  const Ranks::Share share = execution.ranks().shareOf(diagram.cellCount());
  const auto hasCell = [&](int site) {
    const int cell = site - diagram.siteOf(0);
    return share.has(cell) && !diagram.isEmpty(cell);
  };
  const auto setParent = [&](int index) {
    const Simplex<D>& simplex = diagram.triangulation().simplices()[index];
    const bool isUsed =
        !simplex.isRemoved() && std::any_of(simplex.sites.begin(), simplex.sites.end(), hasCell);
    parent[index] = isUsed ? index : unused;
  };
  const Edges edges = surveyVertices(diagram, setParent, execution);
  isPlain = edges.empty();
  weld(diagram, edges, parent);

  std::vector<int> starts(blockCount(size, verticesPerBlock) + 1);
  execution.forEachBlock(size, verticesPerBlock, [&](const Block& block) {
    int roots = 0;
    for (int index = block.begin; index < block.end; ++index) {
      roots += static_cast<int>(parent[index] == index);
    }
    starts[block.index + 1] = roots;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  positions.resize(starts.back());
  execution.forEachBlock(size, verticesPerBlock, [&](const Block& block) {
    for (int index = block.begin, next = starts[block.index]; index < block.end; ++index) {
      pointOf[index] = next;
      if (parent[index] == index) {
        positions[next++] = diagram.vertices()[index];
      }
    }
  });
  execution.forEach(isPlain ? 0 : size, verticesPerBlock, [&](int index) {
    if (parent[index] != index && parent[index] != unused) {
      pointOf[index] = pointOf[parent[index]];
    }
  });
}

template <int D>
bool hasTiedVertices(const PowerDiagram<D>& diagram, const Execution& execution) {
  return !surveyVertices(
              diagram, [](int /*index*/) {}, execution)
              .empty();
}

POWERCELLS_INSTANTIATE(hasTiedVertices);
template struct WeldedPoints<2>;
template struct WeldedPoints<3>;

} // namespace powercells
