#include "shape/cutting/FacetClipper.h"

#include "geometry/SimplexIntegrals.h"
#include "shape/cutting/Bisectors.h"

namespace powercells {
namespace {

/// A line's values have under 10 roundings of half an epsilon, on terms within its magnitude. A
/// determinant of three has six products of those, and three roundings more.
constexpr double errorOfALine = 5 * epsilon;
constexpr double errorOfADeterminant = 128 * epsilon;
/// Sends what underflow could have spoilt to the exact stage.
constexpr double leastCertain = 1e-290;

} // namespace

template <int D>
void FacetClipper<D>::enter(const Facet<D>& facet, int cell) {
  facet_ = &facet;
  site_ = diagram_.siteOf(cell);
  lines_.resize(D);
  vertices_.resize(D);
  for (int k = 0; k < D; ++k) {
    spokes_.row(k) = facet[k] - diagram_.positionOf(cell);
    lines_[k] = {Vector<D>::Unit(k), 1, ~k};
    vertices_[k] = {Vector<D>::Unit(k), 1, facet[k], (k + D - 1) % D};
  }
  reach_ = spokes_.cwiseAbs().maxCoeff();
}

template <int D>
typename FacetClipper<D>::Line FacetClipper<D>::lineOf(int site) const {
  const WeightedPoint<D>& own = diagram_.sites().point(site_);
  const WeightedPoint<D>& other = diagram_.sites().point(site);
  const Vector<D> step = other.position - own.position;
  const double gap = own.weight - other.weight;
  return {(step.squaredNorm() + gap) - 2 * spokes_.lazyProduct(step).array(),
          step.squaredNorm() + std::abs(gap) + 2 * reach_ * step.template lpNorm<1>(), site};
}

template <int D>
bool FacetClipper<D>::keeps(const Line& line, int vertex) const {
  const Vertex& own = vertices_[vertex];
  const double side = line.values.dot(own.shares);
  if (std::abs(side) > errorOfADeterminant * line.magnitude * own.magnitude + leastCertain) {
    return side > 0;
  }
  const int name = lines_[own.line].name;
  if constexpr (D == 2) {
    return signOfLines<D>(diagram_.sites(), site_, *facet_,
                          vertex == 0 ? Edge{line.name, name} : Edge{name, line.name}) > 0;
  } else {
    const int before = lines_[vertices_[(vertex > 0 ? vertex : count(vertices_)) - 1].line].name;
    return signOfLines<D>(diagram_.sites(), site_, *facet_, {before, name, line.name}) > 0;
  }
}

/// Where the line nearly runs along the edge, rounding could put the point anywhere on it. The
/// facets on both sides must agree on it, or a cap would not close.
template <int D>
Vector<D> FacetClipper<D>::meetingOn(const Line& line, const Vertex& from, const Vertex& to) const {
  const Vector<D> step =
      diagram_.sites().point(line.name).position - diagram_.sites().point(site_).position;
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
Vector<D> FacetClipper<D>::exactMeetingOf(int site, int line) const {
  const double tolerance = diagram_.domain().resolution() / 16;
  if constexpr (D == 3) {
    if (line >= 0) {
      return pointAt<D, D>(
          sharesOfMeeting<D, D>(diagram_.sites(), {site_, site, line}, *facet_, tolerance),
          *facet_);
    }
  }
  const int first = D == 2 ? 0 : ~line + 1;
  const Corners<D, 2> ends{(*facet_)[first % D], (*facet_)[(first + 1) % D]};
  return pointAt<D, 2>(sharesOfMeeting<D, 2>(diagram_.sites(), {site_, site}, ends, tolerance),
                       ends);
}

template <int D>
void FacetClipper<D>::cutBy(const Line& line) {
  const int size = count(vertices_);
  // Exact signs change just twice on the way round.
  int leaving = -1;
  int entering = -1;
  const bool keepsLast = keeps(line, size - 1);
  bool keptBefore = keepsLast;
  for (int k = 0, before = size - 1; k < size; before = k++) {
    const bool isKept = k + 1 < size ? keeps(line, k) : keepsLast;
    leaving = keptBefore && !isKept ? before : leaving;
    entering = !keptBefore && isKept ? before : entering;
    keptBefore = isKept;
  }
  if (leaving < 0) {
    vertices_.resize(keepsLast ? size : 0);
    return;
  }
  const int index = count(lines_);
  lines_.push_back(line);
  if constexpr (D == 2) {
    const Vector<D> shares = (entering == 0 ? 1 : -1) * Vector<D>(line.values[1], -line.values[0]);
    vertices_[entering] = {shares, line.magnitude, meetingOn(line, vertices_[0], vertices_[1]),
                           index};
  } else {
    const auto after = [size](int k) { return k + 1 < size ? k + 1 : 0; };
    const Line& in = lines_[vertices_[entering].line];
    const Line& out = lines_[vertices_[leaving].line];
    kept_.clear();
    kept_.push_back({line.values.cross(in.values), line.magnitude * in.magnitude,
                     meetingOn(line, vertices_[entering], vertices_[after(entering)]),
                     vertices_[entering].line});
    for (int k = entering; k != leaving;) {
      k = after(k);
      kept_.push_back(vertices_[k]);
    }
    kept_.push_back({out.values.cross(line.values), line.magnitude * out.magnitude,
                     meetingOn(line, vertices_[leaving], vertices_[after(leaving)]), index});
    std::swap(vertices_, kept_);
  }
}

template <int D>
int FacetClipper<D>::ownerOfFirstCorner(const Facet<D>& facet, int start) {
  for (int cell = start;;) {
    enter(facet, cell);
    std::pair<double, int> best{infinity, -1};
    for (const int site : neighbours_.of(cell)) {
      if (const Line line = lineOf(site); !keeps(line, 0)) {
        best = std::min(best, {line.values[0], site});
      }
    }
    if (best.second < 0) {
      return cell;
    }
    cell = best.second - diagram_.siteOf(0);
  }
}

template <int D>
int FacetClipper<D>::clip(const Facet<D>& facet, int cell, std::vector<PieceCorner<D>>& corners) {
  enter(facet, cell);
  // A far neighbour's cut is likely to be cut off again, and costs less once the piece is small.
  waiting_.clear();
  for (const int site : neighbours_.of(cell)) {
    if (const Line line = lineOf(site);
        !(line.values.minCoeff() > errorOfALine * line.magnitude + leastCertain)) {
      waiting_.push_back(line);
    }
  }
  std::sort(waiting_.begin(), waiting_.end(),
            [](const Line& a, const Line& b) { return a.magnitude < b.magnitude; });
  for (auto line = waiting_.begin(); line != waiting_.end() && !vertices_.empty(); ++line) {
    cutBy(*line);
  }
  for (const Vertex& vertex : vertices_) {
    corners.push_back({vertex.position, lines_[vertex.line].name, -1});
  }
  return count(vertices_);
}

template class FacetClipper<2>;
template class FacetClipper<3>;

} // namespace powercells
