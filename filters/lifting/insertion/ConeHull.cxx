#include "lifting/insertion/ConeHull.h"

#include "lifting/predicates/Determinant.h"
#include "lifting/predicates/Simplex.h"
#include "support/Vector.h"

#include <algorithm>
#include <map>
#include <utility>

namespace powercells {
namespace {

template <typename Number, int D>
Number determinantOf(const std::vector<Ray<D>>& rays, const std::array<int, D>& facet,
                     const Ray<D>& last) {
  Rectangle<Number, D + 1> rows;
  for (int k = 0; k <= D; ++k) {
    for (int axis = 0; axis <= D; ++axis) {
      rows[k][axis] = Number((k < D ? rays[facet[k]] : last)[axis]);
    }
  }
  return determinant<Number>(rows);
}

template <int D>
Ray<D> unitRay(int axis) {
  Ray<D> ray{};
  ray[axis] = 1;
  return ray;
}

/// The determinant of a facet's rays followed by the unit ray along an axis.
template <int D>
Dyadic cofactorOf(const std::vector<Ray<D>>& rays, const std::array<int, D>& facet, int axis) {
  Rectangle<Dyadic, D> rows;
  for (int k = 0; k < D; ++k) {
    for (int column = 0; column < D; ++column) {
      const double sign = k == 0 && (D + axis) % 2 == 1 ? -1 : 1;
      rows[k][column] = Dyadic(sign * rays[facet[k]][column < axis ? column : column + 1]);
    }
  }
  return determinant<Dyadic>(rows);
}

template <int D>
Ray<D> planeThrough(const std::vector<Ray<D>>& rays, const std::array<int, D>& facet) {
  std::array<Dyadic, D + 1> exact;
  Dyadic largest(0.0);
  for (int axis = 0; axis <= D; ++axis) {
    exact[axis] = cofactorOf<D>(rays, facet, axis);
    const Dyadic magnitude = exact[axis].sign() < 0 ? -exact[axis] : exact[axis];
    if ((axis < D || largest.sign() == 0) && (magnitude - largest).sign() > 0) {
      largest = magnitude;
    }
  }
  Ray<D> plane{};
  for (int axis = 0; axis <= D; ++axis) {
    plane[axis] = quotient(exact[axis], largest);
  }
  return plane;
}

/// Adds rays one at a time, each facet keeping the rays that lie beyond it (Quickhull).
template <int D>
class HullBuilder {
public:
  explicit HullBuilder(const std::vector<Ray<D>>& rays) : rays_(rays) {}

  std::vector<ConeFacet<D>> build(const Execution& execution) {
    if (!start()) {
      return {};
    }
    for (int facet = 0; facet < count(facets_); ++facet) {
      if (facets_[facet].isLive && !facets_[facet].beyond.empty()) {
        execution.checkpoint();
        if (!addFarthestRay(facet)) {
          return {};
        }
      }
    }
    return liveFacets();
  }

private:
  struct Facet : ConeFacet<D> {
    std::vector<int> beyond;
    bool isLive = true;
    int seenBy = -1;
  };

  int side(const std::array<int, D>& facet, const Ray<D>& ray) const {
    return exactSign(
        [&](auto zero) { return determinantOf<decltype(zero), D>(rays_, facet, ray); });
  }

  /// Exchanges the vectors of a basis for rays, one by one, while they stay independent.
  bool findIndependentRays(std::array<int, D + 1>& chosen) const {
    std::vector<Ray<D>> basis;
    for (int axis = 0; axis <= D; ++axis) {
      basis.push_back(unitRay<D>(axis));
    }
    chosen.fill(-1);
    int found = 0;
    for (int ray = 0; ray < count(rays_) && found <= D; ++ray) {
      for (int slot = 0; slot <= D; ++slot) {
        if (chosen[slot] < 0 &&
            exactSign([&](auto zero) {
              return determinantOf<decltype(zero), D>(basis, facetCorners<D>[slot], rays_[ray]);
            }) != 0) {
          basis[slot] = rays_[ray];
          chosen[slot] = ray;
          ++found;
          break;
        }
      }
    }
    return found > D;
  }

  bool start() {
    std::array<int, D + 1> simplex{};
    if (!findIndependentRays(simplex)) {
      return false;
    }
    if (side(facetOf<D>(simplex, 0), rays_[simplex[0]]) < 0) {
      std::swap(simplex[0], simplex[1]);
    }
    for (int corner = 0; corner <= D; ++corner) {
      facets_.push_back({{facetOf<D>(simplex, corner), facetCorners<D>[corner]}, {}});
    }
    for (int ray = 0; ray < count(rays_); ++ray) {
      assign(ray, 0);
    }
    return true;
  }

  void assign(int ray, int firstFacet) {
    for (int facet = firstFacet; facet < count(facets_); ++facet) {
      if (side(facets_[facet].rays, rays_[ray]) < 0) {
        facets_[facet].beyond.push_back(ray);
        return;
      }
    }
  }

  int farthestRay(const Facet& facet) const {
    const auto height = [&](int ray) {
      return determinantOf<double, D>(rays_, facet.rays, rays_[ray]);
    };
    return *std::min_element(facet.beyond.begin(), facet.beyond.end(),
                             [&](int a, int b) { return height(a) < height(b); });
  }

  /// Kills the facets that the ray lies beyond. Returns none if it lies strictly inside no facet,
  /// for then the cone would hold a line.
  std::vector<int> killVisibleFacets(int first, int ray) {
    std::vector<int> visible;
    bool isInsideSome = false;
    facets_[first].seenBy = ray;
    for (std::vector<int> pending{first}; !pending.empty();) {
      const int facet = pending.back();
      pending.pop_back();
      const int sign = side(facets_[facet].rays, rays_[ray]);
      isInsideSome |= sign > 0;
      if (sign < 0) {
        facets_[facet].isLive = false;
        visible.push_back(facet);
      }
      if (sign < 0 || (sign == 0 && !isInsideSome)) {
        for (const int next : facets_[facet].neighbours) {
          if (std::exchange(facets_[next].seenBy, ray) != ray) {
            pending.push_back(next);
          }
        }
      }
    }
    return isInsideSome ? visible : std::vector<int>();
  }

  bool addFarthestRay(int first) {
    const int ray = farthestRay(facets_[first]);
    const std::vector<int> visible = killVisibleFacets(first, ray);
    const int firstNew = count(facets_);
    std::map<int, std::pair<int, int>> openRidges;
    for (const int facet : visible) {
      for (int k = 0; k < D; ++k) {
        if (facets_[facets_[facet].neighbours[k]].isLive) {
          addFacet(facet, k, ray, openRidges);
        }
      }
    }
    for (const int facet : visible) {
      for (const int other : std::exchange(facets_[facet].beyond, {})) {
        if (other != ray) {
          assign(other, firstNew);
        }
      }
    }
    return !visible.empty();
  }

  /// Adds the facet that is `dead` with its k-th ray replaced. Two new facets meet where they share
  /// the new ray and, in 3D, one more, by which `openRidges` finds the first for the second.
  void addFacet(int dead, int k, int ray, std::map<int, std::pair<int, int>>& openRidges) {
    const int index = count(facets_);
    Facet facet{static_cast<const ConeFacet<D>&>(facets_[dead]), {}};
    facet.rays[k] = ray;
    Facet& outside = facets_[facet.neighbours[k]];
    std::replace(outside.neighbours.begin(), outside.neighbours.end(), dead, index);
    for (int j = 0; j < D; ++j) {
      if (j != k) {
        const int shared = D == 3 ? facet.rays[(3 - j - k) % D] : ray;
        const auto [ridge, isFirst] = openRidges.try_emplace(shared, index, j);
        if (!isFirst) {
          facet.neighbours[j] = ridge->second.first;
          facets_[ridge->second.first].neighbours[ridge->second.second] = index;
        }
      }
    }
    facets_.push_back(facet);
  }

  std::vector<ConeFacet<D>> liveFacets() const {
    std::vector<ConeFacet<D>> live;
    std::vector<int> newIndex;
    for (const Facet& facet : facets_) {
      newIndex.push_back(count(live));
      if (facet.isLive) {
        live.push_back(static_cast<const ConeFacet<D>&>(facet));
      }
    }
    for (ConeFacet<D>& facet : live) {
      for (int& neighbour : facet.neighbours) {
        neighbour = newIndex[neighbour];
      }
    }
    return live;
  }

  const std::vector<Ray<D>>& rays_;
  std::vector<Facet> facets_;
};

} // namespace

template <int D>
std::vector<ConeFacet<D>> coneHull(const std::vector<Ray<D>>& rays, const Execution& execution) {
  return HullBuilder<D>(rays).build(execution);
}

template <int D>
std::vector<Ray<D>> facetPlanes(const std::vector<Ray<D>>& rays,
                                const std::vector<ConeFacet<D>>& facets,
                                const Execution& execution) {
  std::vector<Ray<D>> planes(facets.size());
  execution.forEach(count(facets), 256,
                    [&](int k) { planes[k] = planeThrough<D>(rays, facets[k].rays); });
  return planes;
}

POWERCELLS_INSTANTIATE(coneHull);
POWERCELLS_INSTANTIATE(facetPlanes);

} // namespace powercells
