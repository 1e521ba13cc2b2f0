#include "diagram/CellMesh.h"

#include "diagram/CellFaces.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace powercells {
namespace {

constexpr int simplicesPerBlock = 1 << 14;
constexpr int cellsPerBlock = 1 << 10;

template <int D>
std::vector<std::vector<std::pair<int, int>>> shortEdges(const PowerDiagram<D>& diagram,
                                                         const Execution& execution) {
  const Simplices<D>& simplices = diagram.triangulation().simplices();
  const Vertices<D>& vertices = diagram.vertices();
  const double resolution = diagram.domain().resolution();
  std::vector<std::vector<std::pair<int, int>>> edges(
      blockCount(count(simplices), simplicesPerBlock));
  execution.forEachBlock(count(simplices), simplicesPerBlock, [&](const Block& block) {
    for (int index = block.begin; index < block.end; ++index) {
      for (const FacetLink link : simplices[index].across) {
        if (!simplices[index].isRemoved() && link.simplex() > index &&
            (vertices[index] - vertices[link.simplex()]).cwiseAbs().maxCoeff() <= resolution) {
          edges[block.index].emplace_back(index, link.simplex());
        }
      }
    }
  });
  return edges;
}

/// For each vertex, the one that stands for its group: one on the most walls, to keep them flat.
template <int D>
std::vector<int> weldVertices(const PowerDiagram<D>& diagram, const Execution& execution) {
  const Simplices<D>& simplices = diagram.triangulation().simplices();
  std::vector<int> parent(simplices.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&parent](int index) {
    while (parent[index] != index) {
      index = parent[index] = parent[parent[index]];
    }
    return index;
  };
  const auto priority = [&](int index) {
    const auto& corners = simplices[index].sites;
    const auto isWall = [&](int site) { return diagram.sites().isWall(site); };
    return std::pair(std::count_if(corners.begin(), corners.end(), isWall), -index);
  };
  for (const auto& edges : shortEdges(diagram, execution)) {
    for (const auto& [from, to] : edges) {
      const int a = root(from);
      const int b = root(to);
      const int kept = priority(a) > priority(b) ? a : b;
      parent[a] = parent[b] = kept;
    }
  }
  for (int index = 0; index < count(parent); ++index) {
    parent[index] = root(index);
  }
  return parent;
}

/// The welded vertices of a polygon, without repeats, and without spikes that go out and back.
void weldLoop(const Face& face, const std::vector<int>& welded, std::vector<int>& loop) {
  loop.clear();
  for (int k = 0; k < face.size; ++k) {
    const int vertex = welded[face.vertices[k]];
    if (loop.size() >= 2 && loop[loop.size() - 2] == vertex) {
      loop.pop_back();
    } else if (loop.empty() || loop.back() != vertex) {
      loop.push_back(vertex);
    }
  }
  while (loop.size() >= 3) {
    if (loop.back() == loop.front() || loop[loop.size() - 2] == loop.front()) {
      loop.pop_back();
    } else if (loop.back() == loop[1]) {
      loop.erase(loop.begin());
    } else {
      break;
    }
  }
}

/// Writes cells to a block's storage, in terms of welded vertices: faces, then points.
template <int D>
class CellWriter {
public:
  explicit CellWriter(const PowerDiagram<D>& diagram) : faces_(diagram) {}

  typename CellMesh<D>::Cell write(const PowerDiagram<D>& diagram, int index,
                                   const std::vector<int>& welded, std::vector<int>& storage) {
    typename CellMesh<D>::Cell cell{};
    points_.clear();
    for (const Face& face : faces_.of(index)) {
      weldLoop(face, welded, loop_);
      if (count(loop_) < D) {
        continue;
      }
      ++cell.faceCount;
      cell.neighbourCount += static_cast<int>(!diagram.sites().isWall(face.neighbour));
      if constexpr (D == 2) {
        points_.push_back(loop_[0]);
      } else {
        points_.insert(points_.end(), loop_.begin(), loop_.end());
        storage.push_back(count(loop_));
        storage.insert(storage.end(), loop_.begin(), loop_.end());
        cell.facesLength += count(loop_) + 1;
      }
    }
    if constexpr (D == 3) {
      std::sort(points_.begin(), points_.end());
      points_.erase(std::unique(points_.begin(), points_.end()), points_.end());
    }
    cell.pointCount = count(points_);
    storage.insert(storage.end(), points_.begin(), points_.end());
    return cell;
  }

private:
  CellFaces<D> faces_;
  std::vector<int> loop_;
  std::vector<int> points_;
};

} // namespace

template <int D>
CellMesh<D>::CellMesh(const PowerDiagram<D>& diagram, const Execution& execution)
    : cells_(diagram.cellCount()), storage_(blockCount(diagram.cellCount(), cellsPerBlock)) {
  const std::vector<int> welded = weldVertices(diagram, execution);
  std::vector<CellWriter<D>> writers(execution.threads(), CellWriter<D>(diagram));
  execution.forEachBlock(diagram.cellCount(), cellsPerBlock, [&](const Block& block) {
    std::vector<int>& storage = storage_[block.index];
    for (int index = block.begin; index < block.end; ++index) {
      cells_[diagram.generatorOf(index)] =
          writers[block.worker].write(diagram, index, welded, storage);
    }
    const int* next = storage.data();
    for (int index = block.begin; index < block.end; ++index) {
      Cell& cell = cells_[diagram.generatorOf(index)];
      cell.faces = next;
      cell.points = next + cell.facesLength;
      next = cell.points + cell.pointCount;
    }
  });
  numberPoints(diagram, execution);
}

/// Numbers the vertices that cells use, in order of first use, and puts those numbers in the cells.
template <int D>
void CellMesh<D>::numberPoints(const PowerDiagram<D>& diagram, const Execution& execution) {
  std::vector<int> pointOf(diagram.triangulation().simplices().size(), -1);
  for (int index = 0; index < diagram.cellCount(); ++index) {
    const Cell& cell = cells_[diagram.generatorOf(index)];
    for (int k = 0; k < cell.pointCount; ++k) {
      if (pointOf[cell.points[k]] < 0) {
        pointOf[cell.points[k]] = count(points_);
        points_.push_back(diagram.vertices()[cell.points[k]]);
      }
    }
  }
  execution.forEachBlock(diagram.cellCount(), cellsPerBlock, [&](const Block& block) {
    int* next = storage_[block.index].data();
    const auto renumber = [&](int length) {
      next = std::transform(next, next + length, next, [&](int vertex) { return pointOf[vertex]; });
    };
    for (int index = block.begin; index < block.end; ++index) {
      const Cell& cell = cells_[diagram.generatorOf(index)];
      for (int face = 0; D == 3 && face < cell.faceCount; ++face) {
        renumber(*next++);
      }
      renumber(cell.pointCount);
    }
  });
}

template class CellMesh<2>;
template class CellMesh<3>;

} // namespace powercells
