#include "lifting/repair/Vertices.h"

#include "lifting/predicates/DualVertex.h"
#include "lifting/predicates/Predicates.h"
#include "lifting/repair/UnwrappedSites.h"
#include "support/Compiler.h"

#include <algorithm>
#include <atomic>

namespace powercells {
namespace {

template <int D>
constexpr int simplicesPerBlock = D == 2 ? 1 << 13 : 1 << 11;

/// Looks at one simplex after another.
template <int D>
class Surveyor {
public:
  Surveyor(const Triangulation<D>& triangulation, double accuracy)
      : triangulation_(triangulation), sites_(triangulation.sites()), torus_(triangulation.torus()),
        accuracy_(accuracy), unwrapped_(triangulation) {}

  /// Starts fetching what a simplex will need from memory.
  POWERCELLS_INLINE void prepareFor(const Simplex<D>& simplex) const {
    for (int corner = 0; corner <= D && !simplex.isRemoved(); ++corner) {
      prefetch(&triangulation_.simplices()[std::max(simplex.across[corner].simplex(), 0)]);
      prefetch(&sites_.point(simplex.sites[corner]));
    }
  }

  /// Must come before the rest.
  POWERCELLS_FLATTEN const Vector<D>& vertexOf(const Simplex<D>& simplex) {
    if (!sites_.isWall(detail::lowest(simplex.sites))) {
      for (int k = 0; k <= D; ++k) {
        const WeightedPoint<D>& point = sites_.point(simplex.sites[k]);
        corners_[k] = {torus_.nearest(point.position, sites_.point(simplex.sites[0]).position),
                       point.weight};
      }
      if (quickDualVertex<D>(corners_, accuracy_, vertex_)) {
        isPositive_ = true;
        return vertex_;
      }
    }
    const std::array<int, D + 1> local = unwrapped_.load(simplex.sites);
    // A wall's corner stands in for the highest point, which is on every facet that has no other.
    for (int k = 0; k <= D; ++k) {
      corners_[k] =
          unwrapped_.sites().point(local[sites_.isWall(local[k]) ? highestCorner<D>(local) : k]);
    }
    isPositive_ = orientation<D>(unwrapped_.sites(), local) > 0;
    vertex_ = isPositive_ ? dualVertex<D>(unwrapped_.sites(), local, accuracy_) : Vector<D>::Zero();
    return vertex_;
  }

  bool fitsTheTorus() const {
    Box<D> bounds(corners_[0].position);
    for (int k = 1; k <= D; ++k) {
      bounds.extend(corners_[k].position);
    }
    return torus_.fits(bounds);
  }

  /// Whether the simplex is positive, and the far corners of its later neighbours are clear of its
  /// vertex by more than the vertex's error.
  bool isSurelyRegular(int index) const {
    const Simplex<D>& simplex = triangulation_.simplices()[index];
    const double error = 32 * accuracy_ + 8 * epsilon * vertex_.template lpNorm<1>();
    bool isClear = isPositive_;
    for (int corner = 0; corner <= D; ++corner) {
      const FacetLink link = simplex.across[corner];
      if (link.simplex() > index) {
        const int beyond = triangulation_.simplices()[link.simplex()].sites[link.corner()];
        isClear &= isClearOf(beyond, corners_[sharedCorner(simplex, corner)], error);
      }
    }
    return isClear;
  }

private:
  /// A corner of the facet that is a point.
  int sharedCorner(const Simplex<D>& simplex, int corner) const {
    int shared = facetCorners<D>[corner][0];
    for (int k = 1; sites_.isWall(simplex.sites[shared]); ++k) {
      shared = facetCorners<D>[corner][k];
    }
    return shared;
  }

  bool isClearOf(int site, const WeightedPoint<D>& origin, double error) const {
    if (sites_.isWall(site)) {
      const Wall<D> wall = sites_.wall(site);
      return wall.offset - wall.normal.dot(vertex_) > D * error;
    }
    const Vector<D> step =
        torus_.nearest(sites_.point(site).position, origin.position) - origin.position;
    const Vector<D> toVertex = vertex_ - origin.position;
    const double weightGap = origin.weight - sites_.point(site).weight;
    const double margin =
        2 * step.template lpNorm<1>() * (error + 8 * epsilon * toVertex.template lpNorm<1>()) +
        8 * epsilon * (step.squaredNorm() + std::abs(weightGap));
    return step.squaredNorm() + weightGap - 2 * step.dot(toVertex) > margin;
  }

  const Triangulation<D>& triangulation_;
  const Sites<D>& sites_;
  Torus<D> torus_;
  double accuracy_;
  UnwrappedSites<D> unwrapped_;

  std::array<WeightedPoint<D>, D + 1> corners_;
  Vector<D> vertex_;
  bool isPositive_ = false;
};

} // namespace

template <int D>
void Vertices<D>::resizeFor(const Triangulation<D>& triangulation) {
  positions_.reserve(triangulation.simplices().capacity());
  resizeAndRelease(positions_, triangulation.simplices().size());
}

template <int D>
void Vertices<D>::compute(const Triangulation<D>& triangulation, int firstNew,
                          const Execution& execution) {
  resizeFor(triangulation);
  const Simplices<D>& simplices = triangulation.simplices();
  execution.forEachBlock(count(simplices), 2 * simplicesPerBlock<D>, [&](const Block& block) {
    Surveyor<D> surveyor(triangulation, accuracy_);
    for (int index = block.begin; index < block.end; ++index) {
      const Simplex<D>& simplex = simplices[index];
      if (!simplex.isRemoved() && simplex.sites[highestCorner<D>(simplex.sites)] >= firstNew) {
        positions_[index] = surveyor.vertexOf(simplex);
      }
    }
  });
}

template <int D>
void Vertices<D>::update(const Triangulation<D>& triangulation, std::vector<int> simplices,
                         const Execution& execution) {
  resizeFor(triangulation);
  std::vector<bool> isSeen(positions_.size());
  const auto isRepeat = [&](int index) {
    const bool wasSeen = isSeen[index];
    isSeen[index] = true;
    return wasSeen;
  };
  simplices.erase(std::remove_if(simplices.begin(), simplices.end(), isRepeat), simplices.end());
  execution.forEachBlock(count(simplices), 2 * simplicesPerBlock<D>, [&](const Block& block) {
    Surveyor<D> surveyor(triangulation, accuracy_);
    for (int k = block.begin; k < block.end; ++k) {
      if (const Simplex<D>& simplex = triangulation.simplices()[simplices[k]];
          !simplex.isRemoved()) {
        positions_[simplices[k]] = surveyor.vertexOf(simplex);
      }
    }
  });
}

template <int D>
std::optional<std::vector<int>> Vertices<D>::inspect(const Triangulation<D>& triangulation,
                                                     const Execution& execution) {
  resizeFor(triangulation);
  const Simplices<D>& simplices = triangulation.simplices();
  std::vector<std::vector<int>> found(blockCount(count(simplices), simplicesPerBlock<D>));
  std::atomic<bool> allFit = true;
  execution.forEachBlock(count(simplices), simplicesPerBlock<D>, [&](const Block& block) {
    Surveyor<D> surveyor(triangulation, accuracy_);
    for (int index = block.begin; index < block.end; ++index) {
      surveyor.prepareFor(simplices[std::min(index + 8, block.end - 1)]);
      if (!simplices[index].isRemoved()) {
        positions_[index] = surveyor.vertexOf(simplices[index]);
        if (!surveyor.fitsTheTorus()) {
          allFit = false;
        } else if (!surveyor.isSurelyRegular(index)) {
          found[block.index].push_back(index);
        }
      }
    }
  });
  return allFit ? std::optional(joined(found)) : std::nullopt;
}

template class Vertices<2>;
template class Vertices<3>;

} // namespace powercells
