#pragma once

#include "shape/cutting/FacetPiece.h"
#include "shape/cutting/LineBatch.h"
#include "shape/cutting/Neighbours.h"

namespace powercells {

/// Finds a cell's piece of a facet. Which lines bound it is decided exactly. Each thread needs its
/// own.
template <int D>
class alignas(64) FacetClipper {
public:
  /// The facets must lie inside the diagram's walls, and not touch them.
  explicit FacetClipper(const Neighbours<D>& neighbours);

  /// The cell that has the facet's first corner, by a walk from one that is not known to be empty.
  int ownerOfFirstCorner(const Facet<D>& facet, int start);

  /// Adds the piece, and appends the sites that it borders on. Returns false if there is none.
  bool clip(const Facet<D>& facet, int index, int cell, PieceList<D>& list,
            std::vector<int>& beyond);

private:
  using Line = typename LineBatch<D>::Line;

  struct Vertex {
    /// In proportion to the shares of the facet's corners.
    Vector<D> shares;
    double magnitude;
    Vector<D> position;
    /// Indices into lines_, of the edges that lead here and on from here.
    int lineBefore;
    int line;
    /// The index of the next on the way round.
    int next;
    typename LineBatch<D>::Verdict verdict;
  };

  void enter(const Facet<D>& facet, int cell);
  void grow();
  /// Of the line with this index in the batch.
  bool keeps(int index, const Vertex& vertex) const;
  bool keepsExactly(int site, const Vertex& vertex) const;
  Vector<D> meetingOn(const Line& line, const Vertex& from, const Vertex& to) const;
  Vector<D> exactMeetingOf(int site, int line) const;
  std::uint32_t cutBy(int index);
  void cutByBatch(Span<const int> sites);
  void cutByAll(Span<const int> sites);
  int takerOfFirstCorner(Span<const int> sites);
  bool isSure(int cell, const Vector<D>& point) const;
  Span<const int> newRivals(int cell);

  /// Calls visit(vertex) for each on the way round.
  template <typename Visit>
  void forEachVertex(const Visit& visit) {
    for (int k = first_; k >= 0; k = vertices_[k].next == first_ ? -1 : vertices_[k].next) {
      visit(vertices_[k]);
    }
  }

  const Neighbours<D>& neighbours_;
  const Sites<D>& sites_;
  const Facet<D>* facet_ = nullptr;
  int site_ = 0;
  LineBatch<D> batch_;
  /// The facet's edges, and then the lines that have cut it.
  std::vector<Line> lines_;
  /// All that the piece has had. Those that it still has are a ring, from first_.
  std::vector<Vertex> vertices_;
  int lineCount_ = 0;
  int vertexCount_ = 0;
  /// −1 once nothing is left.
  int first_ = 0;
  std::vector<int> rivals_;
  std::vector<int> tried_;
};

} // namespace powercells
