#include "shape/boolean/Arrangement.h"

#include "lifting/predicates/Determinant.h"

#include <optional>

namespace powercells {
namespace {

/// The point's height above the facet, times a multiple of the facet's size.
template <typename Number, int D>
Number scaledHeightOf(const Facet<D>& facet, const Vector<D>& point) {
  Rectangle<Number, D> rows;
  for (int row = 0; row < D; ++row) {
    for (int axis = 0; axis < D; ++axis) {
      rows[row][axis] = Number::difference((row == 0 ? point : facet[row])[axis], facet[0][axis]);
    }
  }
  return determinant<Number>(rows);
}

template <int D>
Facet<D> cornersAmong(const std::vector<Vector<D>>& points, const std::array<int, D>& indices) {
  Facet<D> corners;
  std::transform(indices.begin(), indices.end(), corners.begin(), [&](int k) { return points[k]; });
  return corners;
}

/// Facets that were in one plane now cross at so small an angle that doubles would not place it.
template <int D>
double shareToPlane(const Facet<D>& facet, const Vector<D>& from, const Vector<D>& to) {
  const double first = scaledHeightOf<Doubled, D>(facet, from).value;
  return std::clamp(first / (first - scaledHeightOf<Doubled, D>(facet, to).value), 0.0, 1.0);
}

/// 1 if a segment passes through a facet from its front to its back, −1 the other way, or else 0.
int piercingSignOf(const Facet<3>& facet, const Vector<3>& from, const Vector<3>& to) {
  const int side = sideOf<3>(facet, from);
  bool passes = side * sideOf<3>(facet, to) < 0;
  for (int k = 0; k < 3 && passes; ++k) {
    passes = sideOf<3>({from, facet[k], facet[(k + 1) % 3]}, to) == -side;
  }
  return passes ? side : 0;
}

Edge risingOf(const Edge& edge) {
  return {std::min(edge[0], edge[1]), std::max(edge[0], edge[1])};
}

} // namespace

template <int D>
int sideOf(const Facet<D>& facet, const Vector<D>& point) {
  return exactSign([&](auto zero) { return scaledHeightOf<decltype(zero), D>(facet, point); });
}

int crossingSignOf(const Facet<2>& first, const Facet<2>& second) {
  if (!Box<2>(first[0]).extend(first[1]).intersects(Box<2>(second[0]).extend(second[1]))) {
    return 0;
  }
  const int side = sideOf<2>(second, first[0]);
  return side * sideOf<2>(second, first[1]) < 0 &&
                 sideOf<2>(first, second[0]) * sideOf<2>(first, second[1]) < 0
             ? side
             : 0;
}

template <int D>
Arrangement<D>::Arrangement(const Facets<D>& facets, const FacetTree<D>& moved, double shift,
                            const Execution& execution)
    : facets_(facets), shift_(shift), points_(facets.points), moved_(moved.facets().points),
      cuts_(facets.size()) {
  for (int facet = 0; facet < facets.size(); ++facet) {
    execution.checkpoint();
    const Box<D> bounds = moved.facets().boundsOf(facet);
    moved.boxes().forEachNear(bounds, 0, [&](int other) {
      if (other > facet && bounds.intersects(moved.facets().boundsOf(other))) {
        cutPair(facet, other);
      }
    });
  }
  for (int facet = 0; facet < facets.size(); ++facet) {
    execution.checkpoint();
    crossCutsOf(facet);
  }
}

template <int D>
int Arrangement<D>::addPoint(const Edge& line, int facet) {
  const auto [from, to] = line;
  const std::array<int, D>& corners = facets_.simplices[facet];
  const double share = shareToPlane<D>(cornersAmong<D>(moved_, corners), moved_[from], moved_[to]);
  const double exact = shareToPlane<D>(facets_.cornersOf(facet), points_[from], points_[to]);
  const Vector<D> step = points_[to] - points_[from];
  // A line that lies in the facet's plane has no one place there, and any will do.
  const bool isSure = std::abs(exact - share) * step.norm() < 1e3 * shift_;
  moved_.push_back(moved_[from] + share * (moved_[to] - moved_[from]));
  points_.push_back(points_[from] + (isSure ? exact : share) * step);
  return count(points_) - 1;
}

template <int D>
void Arrangement<D>::addStop(const Edge& line, int point) {
  const auto [from, to] = risingOf(line);
  stops_[{from, to}][{(moved_[point] - moved_[from]).dot(moved_[to] - moved_[from]), point}] =
      point;
}

template <int D>
void Arrangement<D>::cutPair(int a, int b) {
  const std::array<std::array<int, D>, 2> pair{facets_.simplices[a], facets_.simplices[b]};
  const auto isShared = [&](int point) {
    return std::count(pair[0].begin(), pair[0].end(), point) > 0 &&
           std::count(pair[1].begin(), pair[1].end(), point) > 0;
  };
  const auto shared = std::find_if(pair[0].begin(), pair[0].end(), isShared);
  if constexpr (D == 2) {
    if (shared == pair[0].end() &&
        crossingSignOf(cornersAmong<2>(moved_, pair[0]), cornersAmong<2>(moved_, pair[1])) != 0) {
      const int point = addPoint(pair[0], b);
      addStop(pair[0], point);
      addStop(pair[1], point);
    }
  } else {
    Edge ends;
    ends.fill(shared != pair[0].end() ? *shared : -1);
    for (int k = 0; k < 6; ++k) {
      const Edge edge{pair[k / 3][k % 3], pair[k / 3][(k + 1) % 3]};
      const int sign = isShared(edge[0]) || isShared(edge[1])
                           ? 0
                           : piercingSignOf(cornersAmong<3>(moved_, pair[1 - k / 3]),
                                            moved_[edge[0]], moved_[edge[1]]);
      if (sign == 0) {
        continue;
      }
      const int pierced = k < 3 ? b : a;
      const auto [entry, isNew] = piercings_.emplace(std::pair(risingOf(edge), pierced), 0);
      if (isNew) {
        entry->second = addPoint(risingOf(edge), pierced);
        addStop(edge, entry->second);
      }
      // A cut ends where its facet's rim goes behind the other.
      ends[(sign > 0) == (k < 3) ? 1 : 0] = entry->second;
    }
    if (ends[0] != ends[1] && std::min(ends[0], ends[1]) >= 0) {
      cuts_[a].push_back({ends, b});
      cuts_[b].push_back({{ends[1], ends[0]}, a});
    }
  }
}

template <int D>
void Arrangement<D>::crossCutsOf(int facet) {
  if constexpr (D == 3) {
    const Projection flat(cornersAmong<3>(moved_, facets_.simplices[facet]));
    const auto lineOf = [&](const Cut& cut) {
      return Facet<2>{flat(moved_[cut.ends[0]]), flat(moved_[cut.ends[1]])};
    };
    for (auto a = cuts_[facet].begin(); a != cuts_[facet].end(); ++a) {
      for (auto b = a + 1; b != cuts_[facet].end(); ++b) {
        if (crossingSignOf(lineOf(*a), lineOf(*b)) == 0) {
          continue;
        }
        std::array<int, 3> key{facet, a->other, b->other};
        std::sort(key.begin(), key.end());
        const auto [entry, isNew] = meetings_.emplace(key, 0);
        entry->second = isNew ? addPoint(a->ends, b->other) : entry->second;
        addStop(a->ends, entry->second);
        addStop(b->ends, entry->second);
      }
    }
  }
}

template <int D>
std::vector<int> Arrangement<D>::pathAlong(const Edge& ends) const {
  const Edge rising = risingOf(ends);
  std::vector<int> path{rising[0]};
  if (const auto found = stops_.find(rising); found != stops_.end()) {
    for (const auto& [place, point] : found->second) {
      path.push_back(point);
    }
  }
  path.push_back(rising[1]);
  if (rising != ends) {
    std::reverse(path.begin(), path.end());
  }
  return path;
}

template class Arrangement<2>;
template class Arrangement<3>;
POWERCELLS_INSTANTIATE(sideOf);

} // namespace powercells
