#pragma once

#include "data/Frame.h"
#include "density/mesh/DensityMesh.h"
#include "problem/mesh/MeshValues.h"

namespace powercells {

/// This process's cells of the highest dimension that any process has, as simplices in the world's
/// coordinates. Points that are at one place are one point.
struct InputMesh {
  /// The density is read only with settings. `name` is for messages.
  InputMesh(const Source& source, const char* name, const DensitySettings* density,
            Warnings& warnings, const Execution& execution);

  /// 0 if there are only points.
  int dimension = 0;
  /// The polygons of a map often overlap by slivers, and their masses then add up.
  bool mayOverlap = false;
  /// How messages refer to the density. Empty if it is 1.
  std::string densityTitle;

  /// The lines' segments, each with the number of its line.
  std::vector<Edge> segments;
  std::vector<int> lineOf;
  /// The 2D cells, or the faces that only one 3D cell has. Its points are those of all the rest.
  ValuedMesh<3, 3> triangles;
  /// The 3D cells, if there is a density.
  std::vector<std::array<int, 4>> tetrahedra;
  std::vector<std::array<double, 4>> tetrahedronValues;
  /// See DensityMesh. For the triangles in 2D, and for the tetrahedra in 3D.
  std::vector<Brick<3>> bricks;
  std::vector<int> brickOf;

  /// Of the cells: the sum of their sizes, and a point inside each.
  double size = 0;
  std::vector<Point> insides;
  /// The totals of cells that have no size to spread them over.
  double lostMass = 0;

  /// The density's simplices that have mass, in a frame of the mesh's own dimension.
  template <int D>
  DensityMesh<D> densityIn(const Frame& frame) const;

  /// Their faces must be fewer than an int can count.
  static constexpr double largestCellCount = 5e7;

private:
  InputMesh(int cellDimension, std::string title)
      : dimension(cellDimension), densityTitle(std::move(title)) {}
};

} // namespace powercells
