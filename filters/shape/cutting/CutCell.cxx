#include "shape/cutting/CutCell.h"

#include "geometry/SimplexIntegrals.h"
#include "support/Compiler.h"

namespace powercells {
namespace {

constexpr int piecesAhead = 24;

/// Another thread has often just written them.
template <int D>
void fetch(const FacetPiece<D>& piece) {
  prefetch(piece.corners.begin());
  prefetch(piece.corners.begin() + piece.corners.size() / 2);
  prefetch(piece.corners.end() - 1);
}

} // namespace

template <int D>
const CutCell<D>& CutCell<D>::of(int cell, Span<const FacetPiece<D>> pieces,
                                 const Moments<D>& whole) {
  for (int k = 0; k < std::min(pieces.size(), piecesAhead); ++k) {
    fetch(pieces[k]);
  }
  faces_.of(cell);
  pieces_ = pieces;
  traceFaces();
  const bool isCrossed = findDepths();
  buildCaps();
  const double volume = measure();
  // Where the vertices are all alike, they were taken to be outside. If they are inside, that
  // leaves the volume short by the whole cell's.
  const auto holdsTheCentre = [&] {
    return solid_.contains(faces_.diagram().positionOf(cell) + whole.first / whole.mass);
  };
  const bool isShort = !isCrossed && whole.mass > 0 &&
                       (std::abs(volume) > 1e-6 * whole.mass ? volume < 0 : holdsTheCentre());
  if (isShort) {
    ++depthOffset_;
    buildCaps();
    measure();
  }
  return *this;
}

template <int D>
void CutCell<D>::addCrossing(int face, const PieceCorner<D>& corner, int thirdSite, int sign) {
  const Face& own = faces_.begin()[face];
  const auto hasThirdSite = [&](int k) {
    const auto& sites = faces_.diagram().triangulation().simplices()[own.vertices[k]].sites;
    return sites[0] == thirdSite || sites[1] == thirdSite || sites[2] == thirdSite ||
           sites[D] == thirdSite;
  };
  int edge = 0;
  while (D == 3 && edge + 1 < own.size && !(hasThirdSite(edge) && hasThirdSite(edge + 1))) {
    ++edge;
  }
  traces_[face].crossings.push_back({&corner, edge, sign});
}

template <int D>
void CutCell<D>::traceFaces() {
  faceOf_.resize(faces_.diagram().sites().size());
  traces_.resize(std::max<std::size_t>(traces_.size(), faces_.end() - faces_.begin()));
  for (int face = 0; faces_.begin() + face != faces_.end(); ++face) {
    faceOf_[faces_.begin()[face].neighbour] = face;
    traces_[face].crossings.clear();
    traces_[face].cuts.clear();
  }
  for (const FacetPiece<D>& piece : pieces_) {
    if (pieces_.end() - &piece > piecesAhead) {
      fetch((&piece)[piecesAhead]);
    }
    for (int k = 0, size = piece.corners.size(); k < size; ++k) {
      const PieceCorner<D>& from = piece.corners[k];
      if (from.line < 0) {
        continue;
      }
      const int face = faceOf_[from.line];
      if constexpr (D == 2) {
        addCrossing(face, from, 0, 2 * k - 1);
        continue;
      }
      // The cap runs back along the piece's edge.
      const PieceCorner<D>& to = piece.corners.round(k + 1);
      Segment& cut = traces_[face].cuts.emplace_back();
      cut.from.position = to.position;
      cut.from.point = to.point;
      cut.to.position = from.position;
      cut.to.point = from.point;
      if (const int before = piece.corners.round(k + size - 1).line; before >= 0) {
        addCrossing(face, from, before, 1);
      }
      if (to.line >= 0) {
        addCrossing(face, to, to.line, -1);
      }
    }
  }
}

/// Each face but the first starts at a vertex of an earlier one.
template <int D>
bool CutCell<D>::findDepths() {
  depths_.resize(faces_.diagram().triangulation().simplices().size());
  depths_[faces_.begin()->vertices[0]] = 0;
  std::array<int, 3> levelCounts{};
  const Trace* trace = traces_.data();
  for (const Face& face : faces_) {
    int depth = depths_[face.vertices[0]];
    for (int edge = 0; edge + 1 < face.size; ++edge) {
      for (const Crossing& crossing : trace->crossings) {
        depth += crossing.edge == edge ? crossing.sign : 0;
      }
      depths_[face.vertices[edge + 1]] = static_cast<std::int16_t>(depth);
      ++levelCounts[std::clamp(depth, -1, 1) + 1];
    }
    ++trace;
  }
  depthOffset_ = levelCounts[0] > levelCounts[2] ? 1 : 0;
  return levelCounts[0] + levelCounts[2] > 0;
}

/// The n-th start is joined to the n-th end. That is right in any order, and gives every face of
/// the edge the same segments.
template <int D>
void CutCell<D>::addInsideOf(const Face& face, int edge, const Trace& trace) {
  const int next = edge + 1 < face.size ? edge + 1 : 0;
  const int first = depths_[face.vertices[edge]] + depthOffset_;
  const int last = depths_[face.vertices[next]] + depthOffset_;
  const Crossing* only = nullptr;
  int crossingCount = 0;
  for (const Crossing& crossing : trace.crossings) {
    only = crossing.edge == edge ? &crossing : only;
    crossingCount += static_cast<int>(crossing.edge == edge);
  }
  const auto set = [&](Spot& spot, int k, bool isVertex) {
    spot.position =
        isVertex ? faces_.diagram().vertices()[face.vertices[k]] : only->corner->position;
    spot.point = isVertex ? ~face.vertices[k] : only->corner->point;
  };
  // Nearly every edge is wholly inside or outside, or is crossed once.
  if ((first | last) >> 1 == 0 && crossingCount <= 1 &&
      last - first == (only != nullptr ? only->sign : 0)) {
    if (first + last > 0) {
      Segment& segment = segments_.emplace_back();
      set(segment.from, edge, first == 1);
      set(segment.to, next, last == 1);
    }
    return;
  }
  Spot from;
  Spot to;
  set(from, edge, true);
  set(to, next, true);
  starts_.assign(std::max(first, 0), from);
  ends_.assign(std::max(-first, 0), from);
  for (const Crossing& crossing : trace.crossings) {
    if (crossing.edge == edge) {
      (crossing.sign > 0 ? starts_ : ends_)
          .push_back({crossing.corner->position, crossing.corner->point});
    }
  }
  std::vector<Spot>& atLast = last > 0 ? ends_ : starts_;
  atLast.insert(atLast.end(), std::abs(last), to);
  if (starts_.size() > 1) {
    int axis = 0;
    (to.position - from.position).cwiseAbs().maxCoeff(&axis);
    const auto isBefore = [axis](const Spot& a, const Spot& b) {
      return std::pair(a.position[axis], a.point) < std::pair(b.position[axis], b.point);
    };
    std::sort(starts_.begin(), starts_.end(), isBefore);
    std::sort(ends_.begin(), ends_.end(), isBefore);
  }
  for (std::size_t k = 0; k < std::min(starts_.size(), ends_.size()); ++k) {
    segments_.push_back({starts_[k], ends_[k]});
  }
}

template <int D>
void CutCell<D>::buildCaps() {
  segments_.clear();
  caps_.clear();
  const Trace* trace = traces_.data();
  for (const Face& face : faces_) {
    const int before = count(segments_);
    segments_.insert(segments_.end(), trace->cuts.begin(), trace->cuts.end());
    const bool isOutside =
        trace->crossings.empty() && depths_[face.vertices[0]] + depthOffset_ == 0;
    for (int edge = 0; !isOutside && edge < (D == 2 ? 1 : face.size); ++edge) {
      addInsideOf(face, edge, *trace);
    }
    if (count(segments_) > before) {
      caps_.push_back({face.neighbour, {nullptr, count(segments_) - before}});
    }
    ++trace;
  }
  const Segment* next = segments_.data();
  for (Cap& cap : caps_) {
    cap.segments.first = std::exchange(next, next + cap.segments.size());
  }
}

template <int D>
POWERCELLS_VECTORISED double CutCell<D>::measure() {
  const Vector<D> apex =
      pieces_.empty() ? faces_.corner(*faces_.begin(), 0) : pieces_[0].corners[0].position;
  Moments<D> sum;
  double surface = 0;
  forEachFacet([&](const Facet<D>& own) {
    const Facet<D> facet = relativeTo<D, D>(apex, own);
    const Vector<D> area = areaVectorOf(facet);
    sum += momentsOfCone<D>(facet, area.dot(facet[0]) * (1.0 / D));
    surface += area.template lpNorm<1>();
  });
  const PowerDiagram<D>& diagram = faces_.diagram();
  shape_ = sum.mass > surface * diagram.domain().resolution() / 2
               ? sum.movedBy(diagram.positionOf(faces_.cell()) - apex)
               : Moments<D>();
  return sum.mass;
}

template class CutCell<2>;
template class CutCell<3>;

} // namespace powercells
