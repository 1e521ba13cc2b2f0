#include "shape/mending/Overlaps.h"

#include "geometry/planar/PlanarRegion.h"
#include "shape/mending/Contacts.h"
#include "shape/mending/Junctions.h"
#include "shape/mending/Winding.h"
#include "support/DisjointSets.h"

#include <map>

namespace powercells {
namespace {

/// The edges of some triangles of one plane, as seen along an axis.
class Shadow {
public:
  Shadow(Soup<3>& soup, const std::vector<int>& facets) : soup_(soup) {
    for (const int facet : facets) {
      const Facet<3> corners = soup.cornersOf(facet);
      if (areaVectorOf(corners).norm() > normal_.norm()) {
        normal_ = areaVectorOf(corners);
        origin_ = corners[0];
      }
    }
    normal_.cwiseAbs().maxCoeff(&across_);
    std::map<int, int> indices;
    const auto indexOf = [&](int point) {
      const auto [entry, isNew] = indices.emplace(point, count(ids_));
      if (isNew) {
        ids_.push_back(point);
        edges_.points.emplace_back(soup.points[point][(across_ + 1) % 3],
                                   soup.points[point][(across_ + 2) % 3]);
      }
      return entry->second;
    };
    for (const int facet : facets) {
      for (int k = 0; k < 3; ++k) {
        edges_.add({indexOf(soup.simplices[facet][k]), indexOf(soup.simplices[facet][(k + 1) % 3])},
                   -1);
      }
    }
  }

  /// Adds to the soup what an odd number of the triangles cover.
  void addOddCover(double tolerance, const Execution& execution) {
    edges_.cancelPairs();
    splitAtJunctions(edges_, tolerance, execution);
    for (const Vector<2>& place :
         Contacts<2>(FacetTree<2>(edges_, execution), tolerance, execution).crossings) {
      // Junctions are looked for at the ends of edges, so it gets one that cancels.
      edges_.add({count(edges_.points), count(edges_.points)}, -1);
      edges_.points.push_back(place);
      ids_.push_back(count(soup_.points));
      soup_.points.push_back(lifted(place));
    }
    edges_.weld(tolerance, execution);
    splitAtJunctions(edges_, tolerance, execution);
    edges_.cancelPairs();
    Winding<2>(FacetTree<2>(edges_, execution), edges_.parts, tolerance, execution).applyTo(edges_);
    for (const auto& [a, b, c] :
         PlanarRegion(edges_.simplices, edges_.points, tolerance).triangles()) {
      soup_.add({ids_[a], ids_[b], ids_[c]}, -1);
    }
  }

private:
  Vector<3> lifted(const Vector<2>& place) const {
    Vector<3> point = origin_;
    point[(across_ + 1) % 3] = place.x();
    point[(across_ + 2) % 3] = place.y();
    point[across_] -= normal_.dot(point - origin_) / normal_[across_];
    return point;
  }

  Soup<3>& soup_;
  Vector<3> normal_ = Vector<3>::Zero();
  Vector<3> origin_ = Vector<3>::Zero();
  int across_ = 0;
  Soup<2> edges_;
  /// The soup's index for each of the edges' points.
  std::vector<int> ids_;
};

} // namespace

void resolveOverlaps(Soup<3>& soup, const std::vector<std::array<int, 2>>& overlaps,
                     double tolerance, const Execution& execution) {
  DisjointSets sets(soup.size());
  std::vector<bool> isReplaced(soup.size());
  for (const auto& [a, b] : overlaps) {
    sets.join(a, b);
    isReplaced[a] = isReplaced[b] = true;
  }
  for (const std::vector<int>& group : sets.groups()) {
    if (group.size() > 1) {
      Shadow(soup, group).addOddCover(tolerance, execution);
    }
  }
  soup.remove(isReplaced);
}

} // namespace powercells
