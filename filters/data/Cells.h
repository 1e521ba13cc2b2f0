#pragma once

#include "data/Arrays.h"

// The points and cells of any kind of data.
namespace powercells {

Id pointCountOf(const Data& data);
Id cellCountOf(const Data& data);

Point pointOf(const Data& data, Id point);

/// All of them, as rows. Those of an image are made.
Array positionsOf(const Data& data);

/// Throws InputError, which uses the name, if a coordinate is not finite or is too large.
void checkPoints(const std::vector<Point>& points, const char* name, Id firstRow = 0);

/// All of them, checked.
std::vector<Point> pointsOf(const Data& data, const char* name, Id firstRow = 0);

/// A cell of higher order has VTK's number, which is none of those that have a name. The cells of a
/// grid are pixels or voxels, whatever their shape.
CellType typeOfCell(const Data& data, Id cell);

/// The linear cell that has the same corners and parameters.
CellType linearTypeOf(CellType type);

/// Of a linear cell. The first is 0 if they vary, and each digit of the second is a corner.
int cornerCountOf(CellType type);
std::string_view facesOf(CellType type);

/// Throws InputError for a type that is not known.
int dimensionOfType(CellType type);

/// The highest of any cell; 0 if there are none.
int cellDimensionOf(const Data& data);

// These two throw InputError if the cell has too few points, or one that does not exist.

void pointsOfCell(const Data& data, Id cell, std::vector<Id>& ids);
std::vector<std::vector<Id>> facesOfPolyhedron(const Data& data, Id cell);

/// Collects the cells of a mesh.
class CellList {
public:
  void add(CellType type, const std::vector<Id>& ids);
  /// A cell of other data, whose points have moved on by so many.
  void addCopy(const Data& data, Id cell, Id shift = 0);
  /// Takes the cells.
  Data meshOn(Array points);

private:
  std::vector<std::uint8_t> types_;
  std::vector<Id> offsets_{0};
  std::vector<Id> connectivity_;
  std::vector<Id> faceStarts_;
  std::vector<Id> faces_;
};

/// It keeps the points.
Array arrayOf(std::vector<Point> points);

/// Gives a mesh its types and, if all its cells have so many points, its offsets.
void setCells(Data& mesh, CellType type, int size = 0);

/// A mesh of these points, each a vertex.
void setVertices(Data& mesh, Array positions);

/// What some data hides or has only as a ghost: by its ghost arrays, and by the mask that
/// resampling leaves.
class Mask {
public:
  explicit Mask(const Data& data);

  bool mayHidePoints() const { return ofPoints_ != nullptr || isValid_ != nullptr; }
  bool flagsCells() const { return ofCells_ != nullptr; }
  bool flagsPoints() const { return ofPoints_ != nullptr; }

  bool hidesPoint(Id point) const {
    return has(ofPoints_, point, hiddenPoint) || (isValid_ != nullptr && isValid_[point] == 0);
  }
  bool hidesAnyOf(const std::vector<Id>& points) const {
    return std::any_of(points.begin(), points.end(), [this](Id one) { return hidesPoint(one); });
  }
  /// It is not shown, or finer ones cover it.
  bool hidesCell(Id cell) const { return has(ofCells_, cell, hiddenCell | refinedCell); }

  bool isGhostPoint(Id point) const { return has(ofPoints_, point, duplicate); }
  bool isGhostCell(Id cell) const { return has(ofCells_, cell, duplicate); }
  bool counts(Id cell) const { return !hidesCell(cell) && !isGhostCell(cell); }

private:
  enum Flags { duplicate = 1, hiddenPoint = 2, refinedCell = 8, hiddenCell = 32 };
  static bool has(const std::uint8_t* flags, Id index, int some) {
    return flags != nullptr && (flags[index] & some) != 0;
  }

  /// Each may be null.
  const std::uint8_t* ofPoints_;
  const std::uint8_t* ofCells_;
  const std::uint8_t* isValid_;
};

/// Of a grid's points, with both ends included.
using Extent = Eigen::AlignedBox<int, 3>;
Extent extentOf(const Data& grid);

/// The NetCDF reader gives an axis with one point the spacing NaN. It is 1 here.
Point spacingOf(const Data& image);

/// The directions in which an image's indices rise, as columns.
Eigen::Matrix3d directionsOf(const Data& image);

/// The steps from a point of an image to the next along each index, as columns.
Eigen::Matrix3d stepsOf(const Data& image);

Point placeOfIndex(const Data& image, const Point& index);

/// An image's eight corners, which have its hull.
std::vector<Point> cornersOfImage(const Data& image);

} // namespace powercells
