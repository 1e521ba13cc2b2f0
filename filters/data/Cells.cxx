#include "data/Cells.h"

#include "support/Buffer.h"
#include "support/Error.h"

namespace powercells {
namespace {

struct LinearCell {
  int dimension;
  int cornerCount;
  /// Wound outward.
  std::string_view faces{};
  /// VTK's quadratic, Lagrange and Bézier cells that have these corners.
  std::array<int, 5> higherOrders{};
};

/// By their types. The last stands for a polyhedron.
constexpr std::array<LinearCell, 18> linearCells{{
    {0, 0},
    {0, 1},
    {0, 0},
    {1, 2, "", {21, 68, 75}},
    {1, 0, "", {35}},
    {2, 3, "", {22, 34, 69, 76}},
    {2, 0},
    {2, 0, "", {36}},
    {2, 4},
    {2, 4, "", {23, 28, 30, 70, 77}},
    {3, 4, "013 123 203 021", {24, 71, 78}},
    {3, 8, "2046 1375 0154 3267 1023 4576"},
    {3, 8, "0473 1265 0154 3762 0321 4567", {25, 29, 33, 72, 79}},
    {3, 6, "012 354 0341 1452 2530", {26, 31, 32, 73, 80}},
    {3, 5, "0321 014 124 234 304"},
    {3, 10, "04321 56789 0165 1276 2387 3498 4059"},
    {3, 12, "054321 6789ab 0176 1287 2398 34a9 45ba 506b"},
    {3, 0},
}};

const LinearCell& linearCellOf(CellType type) {
  return linearCells[std::min<std::size_t>(std::size_t(linearTypeOf(type)),
                                           linearCells.size() - 1)];
}

Eigen::Array3i pointsAlongAxes(const Data& grid) {
  return (extentOf(grid).sizes().array() + 1).max(0);
}

InputError brokenCell(Id cell) {
  return InputError("Cell ", cell, " has a point that does not exist. Correct the file.");
}

/// An entry of one of the arrays that list cells, which must be below an end.
Id entryOf(const Array& list, Id index, Id end, Id cell) {
  const double entry = index < list.size() ? list[index] : -1;
  return entry >= 0 && entry < static_cast<double>(end) ? static_cast<Id>(entry)
                                                        : throw brokenCell(cell);
}

/// From `first` on and before `last`.
void addEntries(const Array& list, Id first, Id last, Id end, Id cell, std::vector<Id>& entries) {
  for (Id index = first; index < last; ++index) {
    entries.push_back(entryOf(list, index, end, cell));
  }
}

void addListed(const Array& offsets, const Array& list, Id item, Id end, Id cell,
               std::vector<Id>& entries) {
  addEntries(list, entryOf(offsets, item, list.size() + 1, cell),
             entryOf(offsets, item + 1, list.size() + 1, cell), end, cell, entries);
}

const std::uint8_t* flagsOf(const Arrays& arrays, const char* name, Id size) {
  const Array* flags = arrays.find(name);
  return flags != nullptr && flags->size() == size && bytesInARowOf(*flags) == 1
             ? flags->data<std::uint8_t>()
             : nullptr;
}

} // namespace

Id pointCountOf(const Data& data) {
  return data.kind == Data::Kind::Image   ? pointsAlongAxes(data).cast<Id>().prod()
         : data.kind != Data::Kind::Table ? data.points.rows
         : data.pointArrays.empty()       ? 0
                                          : data.pointArrays[0].rows;
}

Id cellCountOf(const Data& data) {
  return data.kind <= Data::Kind::Table ? data.cellTypes.size()
         : extentOf(data).isEmpty()     ? 0
                                        : extentOf(data).sizes().cwiseMax(1).cast<Id>().prod();
}

Point pointOf(const Data& data, Id point) {
  if (data.kind != Data::Kind::Image) {
    return pointAt(data.points, point);
  }
  const Eigen::Array3i size = pointsAlongAxes(data);
  const Eigen::Matrix<Id, 3, 1> index(point % size[0], point / size[0] % size[1],
                                      point / size[0] / size[1]);
  return placeOfIndex(data, index.cast<double>() + extentOf(data).min().cast<double>());
}

Array positionsOf(const Data& data) {
  return data.kind == Data::Kind::Image ? arrayOf(pointsOf(data, "the image")) : data.points;
}

void checkPoints(const std::vector<Point>& points, const char* name, Id firstRow) {
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (points[row].hasNaN()) {
      throw InputError("The point in row ", firstRow + row, " of ", name,
                       " has a coordinate that is not a number (NaN). Correct or remove it.");
    }
    if (const Point& point = points[row]; !(point.array().abs() <= largestCoordinate).all()) {
      throw InputError("The point in row ", firstRow + row, " of ", name, " is at (", point.x(),
                       ", ", point.y(), ", ", point.z(),
                       "). Coordinates must be numbers no larger than ", largestCoordinate,
                       ": correct or remove it.");
    }
  }
}

std::vector<Point> pointsOf(const Data& data, const char* name, Id firstRow) {
  const Id size = pointCountOf(data);
  std::vector<Point> points = withRoomFor<Point>(size);
  for (Id row = 0; row < size; ++row) {
    points.push_back(pointOf(data, row));
  }
  checkPoints(points, name, firstRow);
  return points;
}

CellType typeOfCell(const Data& data, Id cell) {
  constexpr std::array ofGrids{CellType::Vertex, CellType::Line, CellType::Pixel, CellType::Voxel};
  return data.kind == Data::Kind::Mesh
             ? static_cast<CellType>(entryOf(data.cellTypes, cell, 256, cell))
             : ofGrids[(pointsAlongAxes(data) > 1).count()];
}

CellType linearTypeOf(CellType type) {
  if (type <= CellType::HexagonalPrism || type == CellType::Polyhedron) {
    return type;
  }
  for (int linear = 0; linear < count(linearCells); ++linear) {
    if (const auto& own = linearCells[linear].higherOrders;
        std::count(own.begin(), own.end(), static_cast<int>(type)) > 0) {
      return static_cast<CellType>(linear);
    }
  }
  throw InputError("A cell has the type ", static_cast<int>(type),
                   ", which cannot be read. Apply Tetrahedralize first.");
}

int cornerCountOf(CellType type) {
  return linearCellOf(type).cornerCount;
}

std::string_view facesOf(CellType type) {
  return linearCellOf(type).faces;
}

int dimensionOfType(CellType type) {
  return linearCellOf(type).dimension;
}

int cellDimensionOf(const Data& data) {
  const Id differing =
      std::min(cellCountOf(data), data.kind == Data::Kind::Mesh ? INT64_MAX : Id{1});
  int dimension = 0;
  CellType last = CellType::Empty;
  for (Id cell = 0; cell < differing && dimension < 3; ++cell) {
    if (const CellType type = typeOfCell(data, cell); type != std::exchange(last, type)) {
      dimension = std::max(dimension, dimensionOfType(type));
    }
  }
  return dimension;
}

void pointsOfCell(const Data& data, Id cell, std::vector<Id>& ids) {
  ids.clear();
  if (data.kind == Data::Kind::Mesh) {
    addListed(data.offsets, data.connectivity, cell, data.points.rows, cell, ids);
    if (count(ids) < cornerCountOf(typeOfCell(data, cell))) {
      throw brokenCell(cell);
    }
    return;
  }
  ids.push_back(0);
  Id stride = 1;
  for (const int size : pointsAlongAxes(data)) {
    const int cells = std::max(size - 1, 1);
    for (int k = 0, known = count(ids); k < known; ++k) {
      ids[k] += cell % cells * stride;
      ids.insert(ids.end(), size > 1 ? 1 : 0, ids[k] + stride);
    }
    cell /= cells;
    stride *= size;
  }
}

std::vector<std::vector<Id>> facesOfPolyhedron(const Data& data, Id cell) {
  std::vector<std::vector<Id>> faces;
  if (data.listsFacesApart) {
    std::vector<Id> own;
    addListed(data.faceStarts, data.faces, cell, data.faceOffsets.size(), cell, own);
    for (const Id face : own) {
      addListed(data.faceOffsets, data.facePoints, face, data.points.rows, cell,
                faces.emplace_back());
    }
    return faces;
  }
  const Id end = data.faces.size();
  Id next = entryOf(data.faceStarts, cell, end, cell);
  for (Id left = entryOf(data.faces, next++, end, cell); left > 0; --left) {
    const Id size = entryOf(data.faces, next++, end, cell);
    addEntries(data.faces, next, next + size, data.points.rows, cell, faces.emplace_back());
    next += size;
  }
  return faces;
}

void CellList::add(CellType type, const std::vector<Id>& ids) {
  types_.push_back(static_cast<std::uint8_t>(type));
  connectivity_.insert(connectivity_.end(), ids.begin(), ids.end());
  offsets_.push_back(static_cast<Id>(connectivity_.size()));
  faceStarts_.push_back(static_cast<Id>(faces_.size()));
}

void CellList::addCopy(const Data& data, Id cell, Id shift) {
  const auto shifted = [shift](Id point) { return point + shift; };
  std::vector<Id> ids;
  pointsOfCell(data, cell, ids);
  std::transform(ids.begin(), ids.end(), ids.begin(), shifted);
  add(typeOfCell(data, cell), ids);
  if (typeOfCell(data, cell) == CellType::Polyhedron) {
    const std::vector<std::vector<Id>> faces = facesOfPolyhedron(data, cell);
    faces_.push_back(count(faces));
    for (const std::vector<Id>& face : faces) {
      faces_.push_back(count(face));
      std::transform(face.begin(), face.end(), std::back_inserter(faces_), shifted);
    }
  }
}

Data CellList::meshOn(Array points) {
  Data mesh = Data::cloud(std::move(points));
  mesh.cellTypes = {"", std::move(types_)};
  mesh.offsets = {"", std::move(offsets_)};
  mesh.connectivity = {"", std::move(connectivity_)};
  mesh.faceStarts = {"", std::move(faceStarts_)};
  mesh.faces = {"", std::move(faces_)};
  return mesh;
}

Array arrayOf(std::vector<Point> points) {
  Array array("", std::move(points));
  array.type = Type::Float64;
  array.width = 3;
  return array;
}

void setCells(Data& mesh, CellType type, int size) {
  const Id cellCount = size > 0 ? mesh.connectivity.size() / size : mesh.offsets.rows - 1;
  std::fill_n(allocate<std::uint8_t>(mesh.cellTypes, cellCount), cellCount,
              static_cast<std::uint8_t>(type));
  if (size > 0) {
    std::generate_n(allocate<Id>(mesh.offsets, cellCount + 1), cellCount + 1,
                    [size, next = Id{0}]() mutable { return size * next++; });
  }
}

void setVertices(Data& mesh, Array positions) {
  positions.name.clear();
  mesh.points = std::move(positions);
  Id* points = allocate<Id>(mesh.connectivity, mesh.points.rows);
  std::iota(points, points + mesh.points.rows, 0);
  setCells(mesh, CellType::Vertex, 1);
}

Mask::Mask(const Data& data)
    : ofPoints_(flagsOf(data.pointArrays, ghostArray, pointCountOf(data))),
      ofCells_(flagsOf(data.cellArrays, ghostArray, cellCountOf(data))),
      isValid_(flagsOf(data.pointArrays, "vtkValidPointMask", pointCountOf(data))) {}

Extent extentOf(const Data& grid) {
  const Eigen::Matrix<int, 2, 3> ends(grid.extent.data());
  return {ends.row(0), ends.row(1)};
}

Point spacingOf(const Data& image) {
  const Eigen::Array3d spacing(image.spacing.data());
  return (pointsAlongAxes(image) == 1 && !spacing.isFinite()).select(1, spacing);
}

Eigen::Matrix3d directionsOf(const Data& image) {
  return Eigen::Matrix3d(image.direction.data()).transpose();
}

Eigen::Matrix3d stepsOf(const Data& image) {
  return directionsOf(image) * spacingOf(image).asDiagonal();
}

Point placeOfIndex(const Data& image, const Point& index) {
  return Point(image.origin.data()) + stepsOf(image) * index;
}

std::vector<Point> cornersOfImage(const Data& image) {
  std::vector<Point> corners(8);
  for (int k = 0; k < 8; ++k) {
    corners[k] = placeOfIndex(image, extentOf(image).corner(Extent::CornerType(k)).cast<double>());
  }
  return corners;
}

} // namespace powercells
