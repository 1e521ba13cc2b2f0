#pragma once

#include "diagram/CellFaces.h"
#include "diagram/Moments.h"
#include "shape/Solid.h"
#include "shape/cutting/FacetCut.h"

namespace powercells {

/// The boundary of the part of a cell that is inside a solid: the cell's pieces of the solid's
/// facets, and a *cap* for the part of each face that is inside. Each thread needs its own.
///
/// Going along an edge of the cell, each corner of a piece that lies on it enters the solid or
/// leaves it. That tells which vertices are inside, with no test of its own.
template <int D>
class alignas(64) CutCell {
public:
  /// A point, with its index for output: that of a piece's corner, or ~simplex for a vertex.
  struct Spot {
    Vector<D> position;
    int point;
  };

  struct Segment {
    Spot from;
    Spot to;
  };

  struct Cap {
    /// The site beyond it.
    int neighbour;
    /// In 2D the cap itself, and in 3D its boundary, in no order.
    Span<const Segment> segments;
  };

  CutCell(const PowerDiagram<D>& diagram, const Solid<D>& solid) : solid_(solid), faces_(diagram) {}

  /// Goes to a cell that is not empty. `whole` has the moments of all of it, about its generator.
  const CutCell& of(int cell, Span<const FacetPiece<D>> pieces, const Moments<D>& whole);

  /// Of the whole cell.
  const CellFaces<D>& faces() const { return faces_; }

  /// Those that have segments.
  const std::vector<Cap>& caps() const { return caps_; }

  /// Of density 1, about the generator. All are 0 if the part is thinner than the domain's
  /// resolution.
  const Moments<D>& shape() const { return shape_; }

  /// Calls visit(facet) for simplices that add up to a cap. In 3D some may count negatively.
  template <typename Visit>
  static void forEachFacetOf(const Cap& cap, const Visit& visit) {
    for (int k = D - 2; k < cap.segments.size(); ++k) {
      if constexpr (D == 2) {
        visit(Facet<D>{cap.segments[k].from.position, cap.segments[k].to.position});
      } else {
        visit(Facet<D>{cap.segments[0].from.position, cap.segments[k].from.position,
                       cap.segments[k].to.position});
      }
    }
  }

  /// The same for the cap towards a site, if there is one.
  template <typename Visit>
  void forEachFacetTowards(int site, const Visit& visit) const {
    for (const Cap& cap : caps_) {
      if (cap.neighbour == site) {
        forEachFacetOf(cap, visit);
      }
    }
  }

  /// The same for the whole boundary.
  template <typename Visit>
  void forEachFacet(const Visit& visit) const {
    for (const FacetPiece<D>& piece : pieces_) {
      piece.forEachFacet(visit);
    }
    for (const Cap& cap : caps_) {
      forEachFacetOf(cap, visit);
    }
  }

private:
  struct Crossing {
    const PieceCorner<D>* corner;
    /// The face's edge, by the vertex at which it starts.
    int edge;
    /// 1 if the edge enters the solid there, and −1 if it leaves.
    int sign;
  };

  /// How the solid's boundary meets a face.
  struct Trace {
    std::vector<Crossing> crossings;
    std::vector<Segment> cuts;
  };

  void traceFaces();
  void addCrossing(int face, const PieceCorner<D>& corner, int thirdSite, int sign);
  /// Returns whether any two vertices differ.
  bool findDepths();
  void buildCaps();
  void addInsideOf(const Face& face, int edge, const Trace& trace);
  /// Returns the volume with its sign, however thin.
  double measure();

  const Solid<D>& solid_;
  CellFaces<D> faces_;
  Span<const FacetPiece<D>> pieces_;
  std::vector<Trace> traces_;
  /// For each site, the face beyond which it lies.
  std::vector<int> faceOf_;
  /// For each vertex of the cell, 1 inside the solid and 0 outside, once the offset is added.
  std::vector<std::int16_t> depths_;
  int depthOffset_ = 0;
  std::vector<Spot> starts_;
  std::vector<Spot> ends_;
  std::vector<Segment> segments_;
  std::vector<Cap> caps_;
  Moments<D> shape_;
};

} // namespace powercells
