#include "adapters/input/mesh/HigherOrder.h"

#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/CellDimension.h"
#include "geometry/Welding.h"

#include <vtkGenericCell.h>
#include <vtkIdList.h>

#include <map>
#include <numeric>

namespace powercells {
namespace {

/// The straight cell that has the same parameters, or else VTK_EMPTY_CELL. Those of a pyramid
/// collapse at its apex, so it would not be divided as its neighbours are.
int straightTypeOf(int type) {
  switch (type) {
  case VTK_QUADRATIC_EDGE:
  case VTK_LAGRANGE_CURVE:
  case VTK_BEZIER_CURVE:
    return VTK_LINE;
  case VTK_QUADRATIC_TRIANGLE:
  case VTK_BIQUADRATIC_TRIANGLE:
  case VTK_LAGRANGE_TRIANGLE:
  case VTK_BEZIER_TRIANGLE:
    return VTK_TRIANGLE;
  case VTK_QUADRATIC_QUAD:
  case VTK_BIQUADRATIC_QUAD:
  case VTK_QUADRATIC_LINEAR_QUAD:
  case VTK_LAGRANGE_QUADRILATERAL:
  case VTK_BEZIER_QUADRILATERAL:
    return VTK_QUAD;
  case VTK_QUADRATIC_TETRA:
  case VTK_LAGRANGE_TETRAHEDRON:
  case VTK_BEZIER_TETRAHEDRON:
    return VTK_TETRA;
  case VTK_QUADRATIC_HEXAHEDRON:
  case VTK_TRIQUADRATIC_HEXAHEDRON:
  case VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON:
  case VTK_LAGRANGE_HEXAHEDRON:
  case VTK_BEZIER_HEXAHEDRON:
    return VTK_HEXAHEDRON;
  case VTK_QUADRATIC_WEDGE:
  case VTK_QUADRATIC_LINEAR_WEDGE:
  case VTK_BIQUADRATIC_QUADRATIC_WEDGE:
  case VTK_LAGRANGE_WEDGE:
  case VTK_BEZIER_WEDGE:
    return VTK_WEDGE;
  default:
    return VTK_EMPTY_CELL;
  }
}

bool hasABentEdge(vtkCell* quadratic) {
  for (int k = 0; k < std::max(quadratic->GetNumberOfEdges(), 1); ++k) {
    vtkPoints* nodes =
        (quadratic->GetCellDimension() > 1 ? quadratic->GetEdge(k) : quadratic)->GetPoints();
    const Point from(nodes->GetPoint(0));
    const Point to(nodes->GetPoint(1));
    if (nodes->GetNumberOfPoints() > 2 &&
        (2 * Point(nodes->GetPoint(2)) - from - to).norm() > 1e-4 * (to - from).norm()) {
      return true;
    }
  }
  return false;
}

using Node = std::array<int, 3>;

/// The straight cells in the parameters of a cell, with so many steps along each edge.
struct Lattice {
  int type;
  std::vector<std::vector<Node>> cells;

  Lattice(int straightType, int steps) : type(straightType) {
    if (type == VTK_QUAD || type == VTK_HEXAHEDRON) {
      for (int k = 0; k < steps * steps; ++k) {
        const int x = k % steps;
        const int y = k / steps;
        cells.push_back({{x, y, 0}, {x + 1, y, 0}, {x + 1, y + 1, 0}, {x, y + 1, 0}});
      }
    } else {
      addSimplices(type == VTK_LINE ? 1 : type == VTK_TETRA ? 3 : 2, steps);
    }
    if (type == VTK_HEXAHEDRON || type == VTK_WEDGE) {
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

double higherOrderCellCountOf(vtkDataSet* block, bool hasPointValues) {
  double found = 0;
  bool cornersSuffice = !hasPointValues;
  vtkNew<vtkGenericCell> cell;
  const bool mayHaveAny = block->IsA("vtkUnstructuredGrid") != 0;
  for (vtkIdType k = 0; mayHaveAny && k < block->GetNumberOfCells(); ++k) {
    const int type = block->GetCellType(k);
    if (type == VTK_QUADRATIC_PYRAMID || type == VTK_TRIQUADRATIC_PYRAMID) {
      return 0;
    }
    if (straightTypeOf(type) != VTK_EMPTY_CELL) {
      ++found;
      if (cornersSuffice) {
        block->GetCell(k, cell);
        cornersSuffice = type < VTK_LAGRANGE_CURVE && !hasABentEdge(cell);
      }
    }
  }
  return cornersSuffice ? 0 : found;
}

StraightenedBlock::StraightenedBlock(vtkDataSet* block, int dimension, double cellCount,
                                     const std::vector<double>* pointValues,
                                     const Execution& execution)
    : grid(vtkSmartPointer<vtkUnstructuredGrid>::New()) {
  const int steps =
      std::clamp(static_cast<int>(std::pow(5e4 / cellCount, 1.0 / dimension)), 2, 256);
  std::vector<Point> places;
  for (vtkIdType point = 0; point < block->GetNumberOfPoints(); ++point) {
    places.emplace_back(block->GetPoint(point));
  }
  values = pointValues != nullptr ? *pointValues : std::vector<double>(places.size());
  std::map<int, Lattice> lattices;
  std::vector<std::pair<int, std::vector<vtkIdType>>> cells;
  const PointMask mask(block);
  vtkNew<vtkGenericCell> cell;
  vtkNew<vtkIdList> ids;
  for (vtkIdType parent = 0; parent < block->GetNumberOfCells(); ++parent) {
    execution.checkpoint();
    const int type = block->GetCellType(parent);
    block->GetCellPoints(parent, ids);
    if (dimensionOfType(type) != dimension || !cellCounts(block, parent) ||
        std::any_of(ids->begin(), ids->end(), [&](vtkIdType id) { return mask.hides(id); })) {
      continue;
    }
    if (straightTypeOf(type) == VTK_EMPTY_CELL) {
      vtkUnstructuredGrid::SafeDownCast(block)->GetFaceStream(parent, ids);
      cells.emplace_back(type, std::vector(ids->begin(), ids->end()));
      parents.push_back(parent);
      continue;
    }
    block->GetCell(parent, cell);
    const Lattice& lattice = lattices.try_emplace(type, straightTypeOf(type), steps).first->second;
    std::map<Node, vtkIdType> idOf;
    std::vector<double> weights(ids->GetNumberOfIds());
    for (const std::vector<Node>& nodes : lattice.cells) {
      std::vector<vtkIdType>& own =
          cells.emplace_back(lattice.type, std::vector<vtkIdType>()).second;
      for (const Node& node : nodes) {
        const auto [entry, isNew] = idOf.emplace(node, count(places));
        own.push_back(entry->second);
        if (isNew) {
          const Point parameters = Point(node[0], node[1], node[2]) / steps;
          int part = 0;
          cell->EvaluateLocation(part, parameters.data(), places.emplace_back().data(),
                                 weights.data());
          values.push_back(
              std::inner_product(weights.begin(), weights.end(), ids->begin(), 0.0, std::plus<>(),
                                 [&](double weight, vtkIdType id) { return weight * values[id]; }));
        }
      }
      parents.push_back(parent);
    }
  }
  // Neighbours round the points between them differently, and must split their faces alike.
  const Box<3> bounds = boundsOf(places);
  const std::vector<int> firsts =
      firstNearEach<3>(places, 1e-13 * (bounds.sizes().norm() + bounds.center().norm()), execution);
  grid->SetPoints(vtk::TakeSmartPointer(vtkPoints::New(VTK_DOUBLE)));
  for (const int first : firsts) {
    grid->GetPoints()->InsertNextPoint(places[first].data());
  }
  grid->Allocate(count(cells));
  for (const auto& [type, own] : cells) {
    ids->SetNumberOfIds(count(own));
    std::copy(own.begin(), own.end(), ids->begin());
    grid->InsertNextCell(type, ids);
  }
}

} // namespace powercells
