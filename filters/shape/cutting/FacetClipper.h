#pragma once

#include "geometry/SimplexMesh.h"
#include "shape/cutting/Neighbours.h"

namespace powercells {

/// A corner of the piece that a cell has of a facet.
template <int D>
struct PieceCorner {
  Vector<D> position;
  /// What the piece's edge from here lies on or, in 2D, what ends the piece here. See Bisectors.h.
  int line;
  /// Its index in a mesh for output, once there is one.
  int point;
};

/// Finds a cell's piece of a facet. Which lines bound it is decided exactly. Each thread needs its
/// own.
template <int D>
class alignas(64) FacetClipper {
public:
  /// The facets must lie inside the diagram's walls, and not touch them.
  FacetClipper(const PowerDiagram<D>& diagram, const Neighbours<D>& neighbours)
      : diagram_(diagram), neighbours_(neighbours) {}

  /// The cell that has the facet's first corner, by a walk from one that is not empty.
  int ownerOfFirstCorner(const Facet<D>& facet, int start);

  /// Appends the corners of the piece, which turn as the facet's do. Returns their number.
  int clip(const Facet<D>& facet, int cell, std::vector<PieceCorner<D>>& corners);

private:
  struct Line {
    Vector<D> values;
    /// Of the terms of those values, which bounds their error.
    double magnitude;
    int name;
  };

  struct Vertex {
    /// In proportion to the shares of the facet's corners.
    Vector<D> shares;
    double magnitude;
    Vector<D> position;
    /// An index into lines_.
    int line;
  };

  void enter(const Facet<D>& facet, int cell);
  Line lineOf(int site) const;
  bool keeps(const Line& line, int vertex) const;
  Vector<D> meetingOn(const Line& line, const Vertex& from, const Vertex& to) const;
  Vector<D> exactMeetingOf(int site, int line) const;
  void cutBy(const Line& line);

  const PowerDiagram<D>& diagram_;
  const Neighbours<D>& neighbours_;
  const Facet<D>* facet_ = nullptr;
  int site_ = 0;
  /// From the cell's generator to the facet's corners, as rows.
  Eigen::Matrix<double, D, D> spokes_ = Eigen::Matrix<double, D, D>::Zero();
  double reach_ = 0;
  std::vector<Line> lines_;
  std::vector<Line> waiting_;
  std::vector<Vertex> vertices_;
  std::vector<Vertex> kept_;
};

} // namespace powercells
