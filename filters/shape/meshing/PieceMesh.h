#pragma once

#include "density/CellMoments.h"
#include "geometry/Loops.h"

namespace powercells {

/// Geometry for output, in which a cell may have any number of pieces. Some points may be unused.
template <int D>
struct PieceMesh {
  enum class Kind { Lines, Polygons, Triangles, Polyhedra, Tetrahedra };

  Kind kind = Kind::Polygons;
  std::vector<Vector<D>> points;
  /// A loop for each piece, but one for each face of a polyhedron.
  Loops loops;
  /// For polyhedra, where the loops of each end.
  std::vector<int> loopEnds;
  /// For each piece. They rise.
  std::vector<int> generators;
  /// For a triangulation whose points are not just the generators, which each one is a copy of.
  std::vector<int> generatorsOfPoints;

  /// For the pieces of cells.
  std::vector<CellMoments<D>> moments;

  /// For faces: the generator on the other side or −1, the size, and ∫ ρ.
  std::vector<int> beyond;
  std::vector<double> areas;
  std::vector<double> masses;

  /// Of cells that could not be filled with simplices that all have a positive volume.
  int flawCount = 0;

  int size() const { return count(generators); }
  int firstLoopOf(int piece) const {
    return kind != Kind::Polyhedra ? piece : piece > 0 ? loopEnds[piece - 1] : 0;
  }

  template <typename Indices>
  void add(const Indices& loop, int generator) {
    loops.add(loop);
    generators.push_back(generator);
  }

  /// Calls visit(corners) for a fan of triangles over a loop, or for the segment that it is.
  template <int K, typename Visit>
  void forEachSimplexOf(int loop, const Visit& visit) const {
    const Loops::Loop corners = loops[loop];
    for (int last = K - 1; last < corners.size(); ++last) {
      std::array<Vector<D>, K> simplex;
      simplex[0] = points[corners[0]];
      for (int k = 1; k < K; ++k) {
        simplex[k] = points[corners[last + k - (K - 1)]];
      }
      visit(simplex);
    }
  }
};

} // namespace powercells
