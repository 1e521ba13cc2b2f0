#include "shape/cutting/FacetClipper.h"

#include "geometry/SimplexIntegrals.h"
#include "shape/cutting/Bisectors.h"

namespace powercells {

template <int D>
FacetClipper<D>::FacetClipper(const Neighbours<D>& neighbours)
    : neighbours_(neighbours), sites_(neighbours.sites()), lines_(16), vertices_(32) {
  for (int k = 0; k < D; ++k) {
    lines_[k] = {Vector<D>::Unit(k), 1, ~k};
    vertices_[k] = {Vector<D>::Unit(k), 1, Vector<D>::Zero(), (k + 1) % D, (k + D - 1) % D, 0, {}};
  }
}

template <int D>
void FacetClipper<D>::enter(const Facet<D>& facet, int cell) {
  facet_ = &facet;
  site_ = neighbours_.siteOf(cell);
  first_ = 0;
  lineCount_ = vertexCount_ = D;
  POWERCELLS_UNROLL
  for (int k = 0; k < D; ++k) {
    // In 2D the cuts take the places of the corners.
    if constexpr (D == 2) {
      vertices_[k] = {Vector<D>::Unit(k), 1, facet[k], 1 - k, 1 - k, 1 - k, {}};
    } else {
      vertices_[k].position = facet[k];
      vertices_[k].next = (k + 1) % D;
    }
  }
}

template <int D>
POWERCELLS_NEVER_INLINE void FacetClipper<D>::grow() {
  lines_.resize(2 * lines_.size());
  vertices_.resize(2 * lines_.size());
}

template <int D>
bool FacetClipper<D>::keeps(int index, const Vertex& vertex) const {
  return (vertex.verdict.doubtful >> index & 1U) != 0 ? keepsExactly(batch_.nameOf(index), vertex)
                                                      : (vertex.verdict.against >> index & 1U) == 0;
}

template <int D>
POWERCELLS_NEVER_INLINE bool FacetClipper<D>::keepsExactly(int site, const Vertex& vertex) const {
  const int name = lines_[vertex.line].name;
  if constexpr (D == 2) {
    return signOfLines<D>(sites_, site_, *facet_,
                          vertex.next == 1 ? Edge{site, name} : Edge{name, site}) > 0;
  } else {
    return signOfLines<D>(sites_, site_, *facet_, {lines_[vertex.lineBefore].name, name, site}) > 0;
  }
}

/// Where the line nearly runs along the edge, rounding could put the point anywhere on it. The
/// facets on both sides must agree on it, or a cap would not close.
template <int D>
Vector<D> FacetClipper<D>::meetingOn(const Line& line, const Vertex& from, const Vertex& to) const {
  const Vector<D> step = sites_.point(line.name).position - sites_.point(site_).position;
  const Vector<D> edge = to.position - from.position;
  const double slope = step.dot(edge);
  if (slope * slope < 1e-5 * step.squaredNorm() * edge.squaredNorm()) {
    return exactMeetingOf(line.name, lines_[from.line].name);
  }
  const double height = line.values[0] - 2 * step.dot(from.position - (*facet_)[0]);
  const double share = height / (2 * slope);
  return from.position + (share > 0 ? std::min(share, 1.0) : 0) * edge;
}

template <int D>
POWERCELLS_NEVER_INLINE Vector<D> FacetClipper<D>::exactMeetingOf(int site, int line) const {
  const double tolerance = neighbours_.resolution() / 16;
  if constexpr (D == 3) {
    if (line >= 0) {
      return pointAt<D, D>(sharesOfMeeting<D, D>(sites_, {site_, site, line}, *facet_, tolerance),
                           *facet_);
    }
  }
  const int first = D == 2 ? 0 : ~line + 1;
  const Corners<D, 2> ends{(*facet_)[first % D], (*facet_)[(first + 1) % D]};
  return pointAt<D, 2>(sharesOfMeeting<D, 2>(sites_, {site_, site}, ends, tolerance), ends);
}

/// Returns the lines that may cut what is left.
template <int D>
std::uint32_t FacetClipper<D>::cutBy(int index) {
  // Exact signs change just twice on the way round.
  int leaving = -1;
  int entering = -1;
  std::uint32_t against = 0;
  const bool keepsFirst = keeps(index, vertices_[first_]);
  bool isKept = keepsFirst;
  int k = first_;
  do {
    const int next = vertices_[k].next;
    const bool keepsNext = keeps(index, vertices_[next]);
    against |= isKept ? vertices_[k].verdict.against : 0;
    leaving = isKept > keepsNext ? k : leaving;
    entering = isKept < keepsNext ? k : entering;
    isKept = keepsNext;
    k = next;
  } while (k != first_);
  if (leaving < 0) {
    first_ = keepsFirst ? first_ : -1;
    return against;
  }
  if (lineCount_ == count(lines_)) {
    grow();
  }
  const int own = lineCount_++;
  const Line& line = lines_[own] = batch_[index];
  // In place, since copying what has just been written in parts stalls the processor.
  const auto setVertex = [&](Vertex& vertex, const Vector<D>& shares, double magnitude, int from,
                             int before, int after, int next) {
    vertex.position = meetingOn(line, vertices_[from], vertices_[vertices_[from].next]);
    vertex.verdict = batch_.verdictOn(shares, magnitude);
    against |= vertex.verdict.against;
    vertex.shares = shares;
    vertex.magnitude = magnitude;
    vertex.lineBefore = before;
    vertex.line = after;
    vertex.next = next;
  };
  if constexpr (D == 2) {
    const Vector<D> shares = (entering == 0 ? 1 : -1) * Vector<D>(line.values[1], -line.values[0]);
    setVertex(vertices_[entering], shares, line.magnitude, 0, own, own, leaving);
  } else {
    const int in = vertices_[entering].line;
    const int out = vertices_[leaving].line;
    first_ = std::exchange(vertexCount_, vertexCount_ + 2);
    setVertex(vertices_[first_], line.values.cross(lines_[in].values),
              line.magnitude * lines_[in].magnitude, entering, own, in, vertices_[entering].next);
    setVertex(vertices_[first_ + 1], lines_[out].values.cross(line.values),
              line.magnitude * lines_[out].magnitude, leaving, out, own, first_);
    vertices_[leaving].next = first_ + 1;
  }
  return against;
}

/// A far neighbour's cut is likely to be cut off again, so the nearest goes first.
template <int D>
void FacetClipper<D>::cutByBatch(Span<const int> sites) {
  batch_.load(*facet_, sites_, site_, sites);
  std::uint32_t against = 0;
  if (lineCount_ == D && first_ == 0) {
    const auto verdicts = batch_.verdictsOnCorners();
    POWERCELLS_UNROLL
    for (int k = 0; k < D; ++k) {
      vertices_[k].verdict.against = verdicts[k].against;
      vertices_[k].verdict.doubtful = verdicts[k].doubtful;
      against |= verdicts[k].against;
    }
  } else {
    forEachVertex([&](Vertex& vertex) {
      vertex.verdict = batch_.verdictOn(vertex.shares, vertex.magnitude);
      against |= vertex.verdict.against;
    });
  }
  for (std::uint32_t waiting = against; waiting != 0;) {
    int nearest = 0;
    double least = infinity;
    for (std::uint32_t rest = waiting; rest != 0; rest &= rest - 1) {
      const double magnitude = batch_.magnitudeOf(trailingZeros(rest));
      nearest = magnitude < least ? trailingZeros(rest) : nearest;
      least = std::min(least, magnitude);
    }
    nearest = least < infinity ? nearest : trailingZeros(waiting);
    waiting &= cutBy(nearest) & ~(1U << nearest);
  }
}

template <int D>
void FacetClipper<D>::cutByAll(Span<const int> sites) {
  constexpr int capacity = LineBatch<D>::capacity;
  for (int done = 0; done < sites.size() && first_ >= 0; done += capacity) {
    cutByBatch({sites.begin() + done, std::min(sites.size() - done, capacity)});
  }
}

template <int D>
bool FacetClipper<D>::isSure(int cell, const Vector<D>& point) const {
  const double reach = neighbours_.sureReachOf(cell);
  return (point - sites_.point(site_).position).squaredNorm() <= reach * reach;
}

/// Sites that the piece has not met yet, and that may take one of its corners.
template <int D>
Span<const int> FacetClipper<D>::newRivals(int cell) {
  const Span<const int> listed = neighbours_.of(cell);
  const int before = count(tried_);
  forEachVertex([&](const Vertex& vertex) {
    if (count(tried_) > before || isSure(cell, vertex.position)) {
      return;
    }
    rivals_.clear();
    neighbours_.addRivals(cell, vertex.position, rivals_);
    for (const int site : rivals_) {
      if (std::count(listed.begin(), listed.end(), site) +
              std::count(tried_.begin(), tried_.end(), site) ==
          0) {
        tried_.push_back(site);
      }
    }
  });
  return {tried_.data() + before, count(tried_) - before};
}

/// The site that has the best claim to it, or −1 if none has a better one than the cell.
template <int D>
int FacetClipper<D>::takerOfFirstCorner(Span<const int> sites) {
  constexpr int capacity = LineBatch<D>::capacity;
  std::pair<double, int> best{infinity, -1};
  Vertex& corner = vertices_[0];
  for (int done = 0; done < sites.size(); done += capacity) {
    batch_.load(*facet_, sites_, site_,
                {sites.begin() + done, std::min(sites.size() - done, capacity)});
    corner.verdict = batch_.verdictOn(corner.shares, corner.magnitude);
    for (std::uint32_t rest = corner.verdict.against; rest != 0; rest &= rest - 1) {
      if (const int index = trailingZeros(rest); !keeps(index, corner)) {
        best = std::min(best, {batch_[index].values[0], batch_.nameOf(index)});
      }
    }
  }
  return best.second;
}

template <int D>
int FacetClipper<D>::ownerOfFirstCorner(const Facet<D>& facet, int start) {
  for (int cell = start;;) {
    enter(facet, cell);
    Span<const int> sites = neighbours_.of(cell);
    if (!isSure(cell, facet[0])) {
      rivals_.clear();
      neighbours_.addRivals(cell, facet[0], rivals_);
      sites = {rivals_.data(), count(rivals_)};
    }
    const int taker = takerOfFirstCorner(sites);
    if (taker < 0) {
      return cell;
    }
    cell = neighbours_.cellOf(taker);
  }
}

template <int D>
POWERCELLS_VECTORISED bool FacetClipper<D>::clip(const Facet<D>& facet, int index, int cell,
                                                 PieceList<D>& list, std::vector<int>& beyond) {
  enter(facet, cell);
  tried_.clear();
  for (Span<const int> sites = neighbours_.of(cell);;) {
    cutByAll(sites);
    sites = neighbours_.sureReachOf(cell) < infinity ? newRivals(cell) : Span<const int>{};
    if (sites.empty()) {
      break;
    }
  }
  if (first_ < 0) {
    return false;
  }
  forEachVertex([&](const Vertex& vertex) {
    const int line = lines_[vertex.line].name;
    list.addCorner(vertex.position, line);
    if (line >= 0) {
      beyond.push_back(line);
    }
  });
  list.endPiece(index, cell);
  return true;
}

template class FacetClipper<2>;
template class FacetClipper<3>;

} // namespace powercells
