#include "shape/cutting/FacetSplitter.h"

namespace powercells {
namespace {

/// What the facet's edge from this corner lies on. See Bisectors.h.
template <int D>
constexpr int rimFrom(int corner) {
  return ~((corner + D - 1) % D);
}

} // namespace

template <int D>
const CellPlanes<D>& FacetSplitter<D>::planesOf(int cell) {
  CellPlanes<D>& planes = recent_[cell % recent_.size()];
  if (planes.cell() != cell) {
    planes.load(neighbours_, cell);
  }
  return planes;
}

template <int D>
int FacetSplitter<D>::addNode(const Vector<D>& position, int line, int next) {
  Node& node = nodes_[nodeCount_];
  node.position = position;
  node.line = line;
  node.next = next;
  return nodeCount_++;
}

/// Each step lowers the power at the point, so the walk ends.
template <int D>
bool FacetSplitter<D>::findOwnerOf(const Vector<D>& point, int& cell) {
  while (true) {
    const CellPlanes<D>& planes = planesOf(cell);
    const std::uint32_t against = planes.against(point);
    if (against == 0) {
      return planes.isSureOf(point);
    }
    std::pair<double, int> lowest{-planes.margin(), -1};
    for (std::uint32_t rest = against; rest != 0; rest &= rest - 1) {
      lowest = std::min(lowest, {planes.depthOf(point, trailingZeros(rest)), trailingZeros(rest)});
    }
    if (lowest.second < 0) {
      return false;
    }
    cell = neighbours_.cellOf(planes.siteBeyond(lowest.second));
  }
}

/// From the cell that has one corner to that which has the next.
template <int D>
bool FacetSplitter<D>::followEdge(const Facet<D>& facet, int from, int& cell) {
  const Vector<D>& start = facet[from];
  const Vector<D>& end = facet[(from + 1) % D];
  addNode(start, rimFrom<D>(from), nodeCount_ + 1);
  while (true) {
    const CellPlanes<D>& planes = planesOf(cell);
    const std::uint32_t against = planes.against(end);
    if (against == 0) {
      return planes.isSureOf(end);
    }
    int exit = -1;
    double share = 1;
    double fall = 0;
    for (std::uint32_t rest = against; rest != 0; rest &= rest - 1) {
      const double before = planes.depthOf(start, trailingZeros(rest));
      const double after = planes.depthOf(end, trailingZeros(rest));
      if (after < -planes.margin() && before < share * (before - after)) {
        exit = trailingZeros(rest);
        fall = before - after;
        share = before / fall;
      }
    }
    // Where the edge nearly runs along the plane, rounding could put the crossing anywhere.
    const Vector<D> edge = end - start;
    const Vector<D> crossing = start + share * edge;
    if (exit < 0 || !(share > 0) || fall * fall < 1e-5 * edge.squaredNorm() ||
        borderCount_ == mostCrossings || planes.against(crossing) != 1U << exit ||
        !planes.isSureOf(crossing)) {
      return false;
    }
    const int site = planes.siteBeyond(exit);
    Border& border = borders_[borderCount_++];
    border.leaving = addNode(crossing, site, -1);
    border.entering =
        addNode(crossing, D == 2 ? neighbours_.siteOf(cell) : rimFrom<D>(from), nodeCount_ + 1);
    border.cellBefore = cell;
    border.cellAfter = cell = neighbours_.cellOf(site);
  }
}

/// If two borders of one cell meet at a corner of its piece, that ends the piece, and the first
/// becomes the border that goes on from there.
template <int D>
bool FacetSplitter<D>::meetWithin(const Facet<D>& facet, Border& first, const Border& second) {
  if constexpr (D == 3) {
    const CellPlanes<D>& planes = planesOf(first.cellAfter);
    const std::array<int, 2> sites{neighbours_.siteOf(first.cellBefore),
                                   neighbours_.siteOf(second.cellAfter)};
    std::array<Vector<D>, 2> depths;
    std::uint32_t both = 0;
    for (int k = 0; k < 2; ++k) {
      const int plane = planes.planeTowards(sites[k]);
      if (plane < 0) {
        return false;
      }
      both |= 1U << plane;
      depths[k] = {planes.depthOf(facet[0], plane), planes.depthOf(facet[1], plane),
                   planes.depthOf(facet[2], plane)};
    }
    const Vector<D> weights = depths[0].cross(depths[1]);
    const Vector<D> shares = weights / weights.sum();
    const Vector<D> toSecond = facet[1] - facet[0];
    const Vector<D> toThird = facet[2] - facet[0];
    const Vector<D> meeting = facet[0] + (shares[1] * toSecond + shares[2] * toThird);
    // The first test bounds the meeting's error by a quarter of the margin.
    const double squaredSize = std::max(toSecond.squaredNorm(), toThird.squaredNorm());
    if (!(std::abs(weights.sum()) > 2e-3 * squaredSize) ||
        !(shares.minCoeff() * std::sqrt(squaredSize) > planes.margin()) ||
        planes.against(meeting) != both || !planes.isSureOf(meeting)) {
      return false;
    }
    nodes_[second.leaving].next = addNode(meeting, sites[0], first.entering);
    rings_[ringCount_++] = {first.entering, first.cellAfter};
    const int leaving = nodes_[first.leaving].next = addNode(meeting, sites[1], -1);
    first = {leaving, addNode(meeting, neighbours_.siteOf(first.cellAfter), second.entering),
             first.cellBefore, second.cellAfter};
  }
  return true;
}

/// Fails where some piece does not reach the rim.
template <int D>
bool FacetSplitter<D>::joinBorders(const Facet<D>& facet) {
  const auto remove = [this](int index) {
    for (int k = index + 1; k < borderCount_; ++k) {
      borders_[k - 1] = borders_[k];
    }
    --borderCount_;
  };
  for (int k = 0, failures = 0; failures < borderCount_; k = k < borderCount_ ? k : 0) {
    const int next = k + 1 < borderCount_ ? k + 1 : 0;
    Border& first = borders_[k];
    const Border& second = borders_[next];
    if (first.cellBefore == second.cellAfter) {
      nodes_[second.leaving].next = first.entering;
      nodes_[first.leaving].next = second.entering;
      rings_[ringCount_++] = {first.entering, first.cellAfter};
      if (borderCount_ == 2) {
        rings_[ringCount_++] = {second.entering, second.cellAfter};
        return true;
      }
      remove(std::max(k, next));
      remove(std::min(k, next));
      failures = 0;
    } else if (meetWithin(facet, first, second)) {
      remove(next);
      failures = 0;
    } else {
      ++failures;
      ++k;
    }
  }
  return false;
}

template <int D>
POWERCELLS_VECTORISED bool FacetSplitter<D>::split(const Facet<D>& facet, int index, int& cell,
                                                   PieceList<D>& list) {
  if (!clearing_.holds(facet)) {
    nodeCount_ = borderCount_ = ringCount_ = 0;
    if (!findOwnerOf(facet[0], cell)) {
      return false;
    }
    for (int from = 0, last = cell; from < (D == 2 ? 1 : D); ++from) {
      if (!followEdge(facet, from, last)) {
        return false;
      }
    }
    if (borderCount_ > 0) {
      return addPieces(facet, index, list);
    }
    const double radius = planesOf(cell).clearanceOf(facet[0]);
    clearing_ = {cell, facet[0], radius * std::abs(radius)};
  }
  cell = clearing_.cell;
  for (int k = 0; k < D; ++k) {
    list.addCorner(facet[k], rimFrom<D>(k));
  }
  list.endPiece(index, cell);
  return true;
}

template <int D>
bool FacetSplitter<D>::addPieces(const Facet<D>& facet, int index, PieceList<D>& list) {
  if constexpr (D == 2) {
    addNode(facet[1], rimFrom<D>(1), -1);
    for (int k = 0; k <= borderCount_; ++k) {
      list.addCorner(nodes_[2 * k].position, nodes_[2 * k].line);
      list.addCorner(nodes_[2 * k + 1].position, nodes_[2 * k + 1].line);
      list.endPiece(index, k == 0 ? borders_[0].cellBefore : borders_[k - 1].cellAfter);
    }
    return true;
  }
  nodes_[nodeCount_ - 1].next = 0;
  if (!joinBorders(facet)) {
    return false;
  }
  for (int k = 0; k < ringCount_; ++k) {
    int node = rings_[k].first;
    do {
      list.addCorner(nodes_[node].position, nodes_[node].line);
      node = nodes_[node].next;
    } while (node != rings_[k].first);
    list.endPiece(index, rings_[k].cell);
  }
  return true;
}

template class FacetSplitter<2>;
template class FacetSplitter<3>;

} // namespace powercells
