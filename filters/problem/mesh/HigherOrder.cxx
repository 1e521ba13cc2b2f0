#include "problem/mesh/HigherOrder.h"

#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "geometry/Welding.h"
#include "support/Error.h"

#include <map>
#include <numeric>
#include <utility>

namespace powercells {
namespace {

/// A cubic line and a quadratic polygon are read as the lines through their nodes.
bool isOfHigherOrder(CellType type) {
  return linearTypeOf(type) != type && cornerCountOf(type) > 0;
}

/// VTK numbers its Lagrange and Bézier cells from here on.
constexpr auto firstOfAnyOrder = static_cast<CellType>(68);

/// The nodes that follow a quadratic cell's corners are on its edges.
bool hasABentEdge(const Data& block, CellType type, const std::vector<Id>& ids) {
  const int corners = cornerCountOf(type);
  const int edges = corners * dimensionOfType(type) / 2;
  for (int node = corners; node < std::min(corners + edges, count(ids)); ++node) {
    bool isHalfway = false;
    for (int pair = 0; pair < corners * corners && !isHalfway; ++pair) {
      const Point from = pointOf(block, ids[pair / corners]);
      const Point to = pointOf(block, ids[pair % corners]);
      isHalfway = (2 * pointOf(block, ids[node]) - from - to).norm() <= 1e-4 * (to - from).norm();
    }
    if (!isHalfway) {
      return true;
    }
  }
  return false;
}

/// The sum of what the nodes of a cell have, by their weights at some parameters.
template <typename Value, typename ValueAt>
Value interpolated(const std::vector<double>& weights, const std::vector<Id>& ids, Value sum,
                   const ValueAt& valueAt) {
  for (int k = 0; k < count(ids); ++k) {
    sum += weights[k] * valueAt(ids[k]);
  }
  return sum;
}

using Node = std::array<int, 3>;

/// The straight cells in the parameters of a cell, with so many steps along each edge.
struct Subdivision {
  CellType type;
  std::vector<std::vector<Node>> cells;

  Subdivision(CellType linearType, int steps) : type(linearType) {
    if (type == CellType::Quad || type == CellType::Hexahedron) {
      for (int k = 0; k < steps * steps; ++k) {
        const int x = k % steps;
        const int y = k / steps;
        cells.push_back({{x, y, 0}, {x + 1, y, 0}, {x + 1, y + 1, 0}, {x, y + 1, 0}});
      }
    } else {
      addSimplices(type == CellType::Wedge ? 2 : dimensionOfType(type), steps);
    }
    if (type == CellType::Hexahedron || type == CellType::Wedge) {
      extrude(steps);
    }
  }

private:
  /// Freudenthal's division, in coordinates that are the running sums of the parameters.
  void addSimplices(int dimension, int steps) {
    for (int cube = 0; cube < std::pow(steps, dimension); ++cube) {
      std::array<int, 3> axes{0, 1, 2};
      do {
        Node sums{cube % steps, cube / steps % steps, cube / steps / steps};
        std::vector<Node> corners;
        for (int k = 0; k <= dimension && sums[0] >= sums[1] && sums[1] >= sums[2]; ++k) {
          corners.push_back({sums[0] - sums[1], sums[1] - sums[2], sums[2]});
          ++sums[axes[k % 3]];
        }
        cells.insert(cells.end(), count(corners) > dimension ? 1 : 0, corners);
      } while (std::next_permutation(axes.begin(), axes.begin() + dimension));
    }
  }

  void extrude(int steps) {
    for (const std::vector<Node>& base : std::exchange(cells, {})) {
      for (int z = 0; z < steps; ++z) {
        std::vector<Node>& cell = cells.emplace_back();
        for (int k = 0; k < 2 * count(base); ++k) {
          cell.push_back({base[k % base.size()][0], base[k % base.size()][1], z + k / count(base)});
        }
      }
    }
  }
};

} // namespace

double higherOrderCellCountOf(const Data& block, bool hasPointValues) {
  double found = 0;
  bool cornersSuffice = !hasPointValues;
  std::vector<Id> ids;
  for (Id cell = 0; cell < block.cellTypes.size(); ++cell) {
    if (const CellType type = typeOfCell(block, cell); isOfHigherOrder(type)) {
      ++found;
      pointsOfCell(block, cell, ids);
      cornersSuffice = cornersSuffice && type < firstOfAnyOrder && !hasABentEdge(block, type, ids);
    }
  }
  if (found > 0 && !cornersSuffice && !block.shapeFunctions) {
    throw InputError("The mesh has curved cells of higher order, and no shape functions for them. "
                     "Divide them into linear cells first.");
  }
  return cornersSuffice ? 0 : found;
}

std::optional<Point> middleOfHigherOrder(const Data& block, Id cell) {
  const CellType type = typeOfCell(block, cell);
  if (type < firstOfAnyOrder || !block.shapeFunctions) {
    return std::nullopt;
  }
  const int corners = cornerCountOf(type);
  const double middle = corners == 6                           ? 1.0 / 3
                        : corners == dimensionOfType(type) + 1 ? 1.0 / corners
                                                               : 0.5;
  std::vector<Id> ids;
  pointsOfCell(block, cell, ids);
  std::vector<double> weights(ids.size());
  block.shapeFunctions(cell, Point(middle, middle, corners == 6 ? 0.5 : middle).data(),
                       weights.data());
  return interpolated<Point>(weights, ids, Point::Zero(),
                             [&](Id id) { return pointOf(block, id); });
}

StraightenedBlock::StraightenedBlock(const Data& block, int dimension, double cellCount,
                                     const std::vector<double>* pointValues,
                                     const Execution& execution) {
  const int steps =
      std::clamp(static_cast<int>(std::pow(5e4 / cellCount, 1.0 / dimension)), 2, 256);
  std::vector<Point> places = pointsOf(block, "the mesh");
  values = pointValues != nullptr ? *pointValues : std::vector<double>(places.size());
  std::map<CellType, Subdivision> subdivisions;
  CellList cells;
  const Mask mask(block);
  std::vector<Id> ids;
  for (Id parent = 0; parent < cellCountOf(block); ++parent) {
    execution.checkpoint();
    const CellType type = typeOfCell(block, parent);
    pointsOfCell(block, parent, ids);
    if (dimensionOfType(type) != dimension || !mask.counts(parent) || mask.hidesAnyOf(ids)) {
      continue;
    }
    if (!isOfHigherOrder(type)) {
      cells.addCopy(block, parent);
      parents.push_back(parent);
      continue;
    }
    const Subdivision& parts =
        subdivisions.try_emplace(type, linearTypeOf(type), steps).first->second;
    std::map<Node, Id> idOf;
    std::vector<double> weights(ids.size());
    for (const std::vector<Node>& nodes : parts.cells) {
      std::vector<Id> own;
      for (const Node& node : nodes) {
        const auto [entry, isNew] = idOf.emplace(node, count(places));
        own.push_back(entry->second);
        if (isNew) {
          const Point parameters = Point(node[0], node[1], node[2]) / steps;
          block.shapeFunctions(parent, parameters.data(), weights.data());
          places.push_back(
              interpolated<Point>(weights, ids, Point::Zero(), [&](Id id) { return places[id]; }));
          values.push_back(interpolated(weights, ids, 0.0, [&](Id id) { return values[id]; }));
        }
      }
      cells.add(parts.type, own);
      parents.push_back(parent);
    }
  }
  // Neighbours round the points between them differently, and must split their faces alike.
  const Box<3> bounds = boundsOf(places);
  const std::vector<int> firsts =
      firstNearEach<3>(places, 1e-13 * (bounds.sizes().norm() + bounds.center().norm()), execution);
  for (int k = 0; k < count(places); ++k) {
    places[k] = places[firsts[k]];
  }
  mesh = cells.meshOn(arrayOf(std::move(places)));
}

} // namespace powercells
