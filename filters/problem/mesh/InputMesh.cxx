#include "problem/mesh/InputMesh.h"

#include "data/Cells.h"
#include "data/Gathering.h"
#include "geometry/MeshFingerprint.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "maps/Areas.h"
#include "problem/mesh/CellSplitter.h"
#include "problem/mesh/HigherOrder.h"
#include "shape/mending/Soup.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <numeric>
#include <optional>

namespace powercells {
namespace {

/// Adds the cells of one block to a mesh.
class BlockReader {
public:
  /// The samples may be null. With parents, those of cell data are the parents' own.
  BlockReader(const Data& block, const std::vector<double>* samples, const MeshValues& values,
              const std::vector<Id>* parents, InputMesh& mesh)
      : block_(block), samples_(samples), arePointData_(values.arePointData),
        areTotals_(values.areTotals), isGeographic_(values.isGeographic), parents_(parents),
        mesh_(mesh), first_(count(mesh.triangles.points)), splitter_(block) {}

  void read(const char* name, const Execution& execution) {
    const std::vector<Point> points = pointsOf(block_, name);
    mesh_.triangles.points.insert(mesh_.triangles.points.end(), points.begin(), points.end());
    const Mask mask(block_);
    for (cell_ = 0; cell_ < cellCountOf(block_); ++cell_) {
      execution.checkpoint();
      if (dimensionOfType(typeOfCell(block_, cell_)) != mesh_.dimension || !mask.counts(cell_)) {
        continue;
      }
      pointsOfCell(block_, cell_, ids_);
      if (!mask.hidesAnyOf(ids_)) {
        mesh_.dimension == 1 ? addLine() : addCell();
      }
    }
  }

private:
  int indexOf(Id id) const { return first_ + static_cast<int>(id); }
  const Point& placeOf(Id id) const { return mesh_.triangles.points[indexOf(id)]; }
  double valueAt(Id id) const {
    return samples_ == nullptr ? 1 : (*samples_)[arePointData_ ? id : parentOf(cell_)];
  }
  Id parentOf(Id cell) const { return parents_ != nullptr ? (*parents_)[cell] : cell; }

  void addLine() {
    const int line = mesh_.lineOf.empty() ? 0 : mesh_.lineOf.back() + 1;
    // A curved line has its ends first.
    if (typeOfCell(block_, cell_) > CellType::PolyLine && ids_.size() > 2) {
      std::rotate(ids_.begin() + 1, ids_.begin() + 2, ids_.end());
    }
    for (int k = 1; k < count(ids_); ++k) {
      mesh_.segments.push_back({indexOf(ids_[k - 1]), indexOf(ids_[k])});
      mesh_.lineOf.push_back(line);
    }
  }

  /// −1 unless the cell is a rectilinear grid's, with point data.
  int addBrick() {
    if (samples_ == nullptr || !arePointData_ || block_.kind != Data::Kind::RectilinearGrid) {
      return -1;
    }
    Brick<3>& brick = mesh_.bricks.emplace_back();
    std::for_each(ids_.begin(), ids_.end(), [&](Id id) { brick.box.extend(placeOf(id)); });
    for (int corner = 0; corner < 8; ++corner) {
      const Point place = brick.box.corner(static_cast<Box<3>::CornerType>(corner));
      brick.values[corner] = valueAt(
          *std::find_if(ids_.begin(), ids_.end(), [&](Id id) { return placeOf(id) == place; }));
    }
    return count(mesh_.bricks) - 1;
  }

  /// Over the simplices that the cell has just added, once it is the last part of its parent.
  void spreadTotal(double ownSize, int ownTriangle, int ownTetrahedron) {
    if (cell_ == 0 || parentOf(cell_ - 1) != parentOf(cell_)) {
      whole_ = {0, ownTriangle, ownTetrahedron};
    }
    auto& [size, firstTriangle, firstTetrahedron] = whole_;
    size += ownSize;
    if (cell_ + 1 < cellCountOf(block_) && parentOf(cell_ + 1) == parentOf(cell_)) {
      return;
    }
    const double density = size > 0 ? valueAt(0) / size : 0;
    mesh_.lostMass += size > 0 ? 0 : valueAt(0);
    for (int k = firstTriangle; k < mesh_.triangles.size(); ++k) {
      mesh_.triangles.values[k].fill(density);
    }
    for (int k = firstTetrahedron; k < count(mesh_.tetrahedra); ++k) {
      mesh_.tetrahedronValues[k].fill(density);
    }
  }

  void addCell() {
    const std::vector<CellSplitter::Triangle>& triangles = splitter_.trianglesOf(cell_);
    const bool isSolid = mesh_.dimension == 3;
    const Id apex = splitter_.apex();
    const int before = count(mesh_.tetrahedra);
    const int firstTriangle = mesh_.triangles.size();
    double size = 0;
    double area = 0;
    std::array<std::pair<double, Point>, 2> extremes{{{0, Point::Zero()}, {0, Point::Zero()}}};
    for (const auto& [a, b, c] : triangles) {
      mesh_.triangles.simplices.push_back({indexOf(a), indexOf(b), indexOf(c)});
      mesh_.triangles.values.push_back({valueAt(a), valueAt(b), valueAt(c)});
      const Facet<3> facet{placeOf(a), placeOf(b), placeOf(c)};
      const double own = isSolid ? coneVolume<3>(placeOf(apex), facet) : measureOf<3, 3>(facet);
      size += own;
      area += areTotals_ && isGeographic_ ? areaOnGlobe(facet) : 0;
      if (auto& [largest, inside] = extremes[own < 0 ? 1 : 0]; std::abs(own) > largest) {
        largest = std::abs(own);
        inside = isSolid ? Point((3 * centreOf<3, 3>(facet) + placeOf(apex)) / 4)
                         : centreOf<3, 3>(facet);
      }
      if (isSolid && samples_ != nullptr && apex != a && apex != b && apex != c) {
        mesh_.tetrahedra.push_back({indexOf(apex), indexOf(a), indexOf(b), indexOf(c)});
        mesh_.tetrahedronValues.push_back({valueAt(apex), valueAt(a), valueAt(b), valueAt(c)});
      }
    }
    // A mirrored mesh has all its cells inside out.
    for (int k = before; size < 0 && k < count(mesh_.tetrahedra); ++k) {
      std::swap(mesh_.tetrahedra[k][1], mesh_.tetrahedra[k][2]);
      std::swap(mesh_.tetrahedronValues[k][1], mesh_.tetrahedronValues[k][2]);
    }
    mesh_.brickOf.resize(isSolid ? mesh_.tetrahedra.size() : mesh_.triangles.simplices.size(),
                         addBrick());
    if (areTotals_) {
      spreadTotal(isGeographic_ ? area : std::abs(size), firstTriangle, before);
    }
    if (size != 0) {
      mesh_.size += std::abs(size);
      mesh_.insides.push_back(extremes[size < 0 ? 1 : 0].second);
    }
  }

  const Data& block_;
  const std::vector<double>* samples_;
  bool arePointData_;
  bool areTotals_;
  bool isGeographic_;
  const std::vector<Id>* parents_;
  /// The size of the present cell's parent so far, and its first triangle and tetrahedron.
  std::tuple<double, int, int> whole_;
  InputMesh& mesh_;
  int first_;
  Id cell_ = 0;
  std::vector<Id> ids_;
  CellSplitter splitter_;
};

void mergePoints(InputMesh& mesh) {
  const std::vector<int> indices = mergeEqualPoints(mesh.triangles.points);
  mesh.triangles.renumber(indices);
  for (Edge& segment : mesh.segments) {
    segment = {indices[segment[0]], indices[segment[1]]};
  }
  for (std::array<int, 4>& tetrahedron : mesh.tetrahedra) {
    std::transform(tetrahedron.begin(), tetrahedron.end(), tetrahedron.begin(),
                   [&](int point) { return indices[point]; });
  }
}

/// Some sources give every process the whole.
bool repeatsAnEarlierProcess(const InputMesh& mesh, const Execution& execution) {
  Fingerprint own;
  addMeshTo<3, 3>(own, mesh.triangles, nullptr, execution);
  addMeshTo<3, 2>(own, {mesh.triangles.points, mesh.segments}, nullptr, execution);
  const std::vector<std::uint64_t> all = execution.ranks().gather(std::vector{own.value()});
  return std::find(all.begin(), all.end(), own.value()) - all.begin() < execution.ranks().own();
}

} // namespace

InputMesh::InputMesh(const Source& source, const char* name, const DensitySettings* density,
                     Warnings& warnings, const Execution& execution)
    : mayOverlap(source.blocksAreFeatures) {
  std::vector<const Data*> blocks = dataSetsOf(source);
  for (const Data* block : blocks) {
    dimension = std::max(dimension, cellDimensionOf(*block));
  }
  for (const int other : execution.ranks().gather(std::vector{dimension})) {
    dimension = std::max(dimension, other);
  }
  blocks.erase(
      std::remove_if(blocks.begin(), blocks.end(),
                     [&](const Data* block) { return cellDimensionOf(*block) < dimension; }),
      blocks.end());
  double cellCount = 0;
  for (const Data* block : blocks) {
    cellCount += static_cast<double>(cellCountOf(*block));
  }
  if (cellCount > largestCellCount) {
    throw InputError("There are ", cellCount, " cells in ", name,
                     ", and the limit for one process is ", largestCellCount,
                     ". Use a coarser mesh, or more processes.");
  }
  requireMemory((dimension == 3 ? 1200 : 400) * cellCount, execution.ranksOnHost(),
                text("a mesh of ", cellCount, " cells"), "Use a coarser one.");

  const MeshValues values = density != nullptr && !density->uniform && dimension > 1
                                ? MeshValues(blocks, *density, warnings, execution)
                                : MeshValues();
  densityTitle = values.title;
  std::vector<double> curvedCounts(blocks.size());
  std::transform(blocks.begin(), blocks.end(), curvedCounts.begin(), [&](const Data* block) {
    return higherOrderCellCountOf(*block, values.exist() && values.arePointData);
  });
  const double curvedCount =
      execution.ranks().sumOf(std::accumulate(curvedCounts.begin(), curvedCounts.end(), 0.0));
  requireMemory((dimension == 3 ? 8 * 1500 : 4 * 600) * curvedCount / execution.ranks().size(),
                execution.ranksOnHost(), text("the parts of ", curvedCount, " curved cells"),
                "Use a coarser mesh.");
  for (int k = 0; k < count(blocks); ++k) {
    const std::vector<double>* samples = values.exist() ? &values.samples[k] : nullptr;
    if (curvedCounts[k] == 0) {
      BlockReader(*blocks[k], samples, values, nullptr, *this).read(name, execution);
      continue;
    }
    StraightenedBlock straight(*blocks[k], dimension, curvedCount,
                               values.arePointData ? samples : nullptr, execution);
    // Polynomials overshoot their samples.
    for (double& value : straight.values) {
      value =
          density != nullptr && density->reading == Reading::Plain ? value : std::max(value, 0.0);
    }
    BlockReader(straight.mesh, values.arePointData ? &straight.values : samples, values,
                &straight.parents, *this)
        .read(name, execution);
  }
  if (const double lost = values.areTotals ? execution.ranks().sumOf(lostMass) : 0; lost > 0) {
    warnings.push_back(text("Cells with no size hold ", lost, " of the total of ", densityTitle,
                            ", which is left out. Give it to their neighbours."));
  }
  mergePoints(*this);
  if (execution.ranks().size() > 1 && repeatsAnEarlierProcess(*this, execution)) {
    *this = InputMesh(dimension, densityTitle);
    mayOverlap = source.blocksAreFeatures;
  }
  if (dimension == 3) {
    const std::vector<int> skin = unpairedAmong<3>(triangles);
    keepOnly(triangles.simplices, skin);
    keepOnly(triangles.values, skin);
  }
}

template <int D>
DensityMesh<D> InputMesh::densityIn(const Frame& frame) const {
  DensityMesh<D> mesh;
  for (const Point& point : triangles.points) {
    mesh.points.emplace_back(frame.toLocal(point).head<D>());
  }
  for (const Brick<3>& brick : bricks) {
    Brick<D>& own = mesh.bricks.emplace_back(Brick<D>{
        {frame.toLocal(brick.box.min()).head<D>(), frame.toLocal(brick.box.max()).head<D>()}, {}});
    for (int corner = 0; corner < 1 << D; ++corner) {
      own.values[corner] =
          brick.values[(corner & 1) << frame.column(0) | (corner >> 1 & 1) << frame.column(1) |
                       (corner >> 2) << frame.column(2)];
    }
  }
  for (int k = 0; k < count(brickOf); ++k) {
    typename DensityMesh<D>::Values values{};
    std::array<int, D + 1> corners{};
    std::copy_n(D == 2 ? triangles.values[k].data() : tetrahedronValues[k].data(), D + 1,
                values.begin());
    std::copy_n(D == 2 ? triangles.simplices[k].data() : tetrahedra[k].data(), D + 1,
                corners.begin());
    if (brickOf[k] >= 0) {
      values.fill(Vector<8>(bricks[brickOf[k]].values.data()).mean());
    }
    if (*std::max_element(values.begin(), values.end()) == 0) {
      continue;
    }
    mesh.simplices.push_back(corners);
    mesh.values.push_back(values);
    mesh.brickOf.push_back(brickOf[k]);
    if (D == 2 && measureOf<D, D + 1>(mesh.cornersOf(mesh.size() - 1)) < 0) {
      std::swap(mesh.simplices.back()[1], mesh.simplices.back()[2]);
      std::swap(mesh.values.back()[1], mesh.values.back()[2]);
    }
  }
  return mesh;
}

template DensityMesh<2> InputMesh::densityIn(const Frame&) const;
template DensityMesh<3> InputMesh::densityIn(const Frame&) const;

} // namespace powercells
