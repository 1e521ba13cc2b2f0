#include "lifting/repair/Vertices.h"

#include "lifting/predicates/DualVertex.h"
#include "lifting/predicates/Predicates.h"
#include "lifting/repair/FourSimplices.h"
#include "lifting/repair/UnwrappedSites.h"
#include "support/Compiler.h"

#include <algorithm>
#include <atomic>

namespace powercells {
namespace {

template <int D>
constexpr int simplicesPerBlock = D == 2 ? 1 << 13 : 1 << 11;

/// Each facet between two simplices is checked from one side. That is the side with a wall opposite
/// it if only one has that, and otherwise the earlier.
template <int D>
bool answersFor(const Triangulation<D>& triangulation, int index, int corner) {
  const Simplex<D>& simplex = triangulation.simplices()[index];
  const FacetLink link = simplex.across[corner];
  if (!link.exists()) {
    return false;
  }
  const Sites<D>& sites = triangulation.sites();
  const bool isWall = sites.isWall(simplex.sites[corner]);
  const bool facesWall =
      sites.isWall(triangulation.simplices()[link.simplex()].sites[link.corner()]);
  return isWall != facesWall ? isWall : link.simplex() > index;
}

/// Looks with care at one simplex after another.
template <int D>
class Surveyor {
public:
  Surveyor(const Triangulation<D>& triangulation, double accuracy)
      : triangulation_(triangulation), sites_(triangulation.sites()), torus_(triangulation.torus()),
        accuracy_(accuracy), unwrapped_(triangulation) {}

  /// Must come before the rest.
  POWERCELLS_NEVER_INLINE const Vector<D>& vertexOf(const Simplex<D>& simplex) {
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

  /// Whether the simplex is positive, and the far corners of the facets that it answers for are
  /// clear of its vertex by more than the vertex's error.
  POWERCELLS_NEVER_INLINE bool isSurelyRegular(int index) const {
    const Simplex<D>& simplex = triangulation_.simplices()[index];
    const double error = 32 * accuracy_ + 8 * epsilon * vertex_.template lpNorm<1>();
    bool isClear = isPositive_;
    for (int corner = 0; corner <= D; ++corner) {
      if (answersFor(triangulation_, index, corner)) {
        const FacetLink link = simplex.across[corner];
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

/// Computes the vertices of the simplices that it is given, four at a time where it can.
template <int D>
class Survey {
public:
  /// Where there is a list for suspects, each simplex is inspected too.
  Survey(const Triangulation<D>& triangulation, double accuracy, Vector<D>* positions,
         std::vector<int>* suspects)
      : triangulation_(triangulation), accuracy_(accuracy), surveyor_(triangulation, accuracy),
        positions_(positions), suspects_(suspects) {}

  POWERCELLS_INLINE void add(int index) {
    const Simplex<D>& simplex = triangulation_.simplices()[index];
    if (triangulation_.sites().isWall(detail::lowest(simplex.sites))) {
      if (!simplex.isRemoved()) {
        takeAlone(index);
      }
      return;
    }
    for (int corner = 0; corner <= D; ++corner) {
      prefetch(&triangulation_.sites().point(simplex.sites[corner]));
      if (suspects_ != nullptr) {
        prefetch(&triangulation_.simplices()[simplex.across[corner].simplex()]);
      }
    }
    waiting_[waitingCount_++] = index;
    if (waitingCount_ == mostWaiting) {
      finish();
    }
  }

  POWERCELLS_VECTORISED void finish() {
    for (int first = 0; first < waitingCount_; first += 4) {
      const int size = std::min(waitingCount_ - first, 4);
      std::fill_n(&waiting_[first + size], 4 - size, waiting_[first]);
      const FourSimplices<D> four(triangulation_, &waiting_[first], accuracy_);
      for (int lane = 0; lane < 4; ++lane) {
        positions_[waiting_[first + lane]] = four.vertexIn(lane);
      }
      const unsigned unsettled = four.unsettled();
      const unsigned doubts = suspects_ != nullptr ? four.doubtsOfRegularity() : 0;
      for (int lane = 0; (unsettled | doubts) != 0 && lane < size; ++lane) {
        if ((unsettled >> lane & 1U) != 0) {
          takeAlone(waiting_[first + lane]);
        } else if ((doubts >> lane & 0x1111U) != 0) {
          noteDoubts(waiting_[first + lane], doubts >> lane);
        }
      }
    }
    waitingCount_ = 0;
  }

  bool allFitTheTorus() const { return allFit_; }

private:
  static constexpr int mostWaiting = 32;

  POWERCELLS_NEVER_INLINE void takeAlone(int index) {
    positions_[index] = surveyor_.vertexOf(triangulation_.simplices()[index]);
    if (suspects_ != nullptr) {
      allFit_ = allFit_ && surveyor_.fitsTheTorus();
      if (!surveyor_.isSurelyRegular(index)) {
        suspects_->push_back(index);
      }
    }
  }

  /// Those are in every fourth bit.
  POWERCELLS_NEVER_INLINE void noteDoubts(int index, unsigned doubts) {
    for (int corner = 0; corner <= D; ++corner) {
      if ((doubts >> 4 * corner & 1U) != 0 && answersFor(triangulation_, index, corner)) {
        suspects_->push_back(index);
        return;
      }
    }
  }

  const Triangulation<D>& triangulation_;
  double accuracy_;
  Surveyor<D> surveyor_;
  Vector<D>* positions_;
  std::vector<int>* suspects_;
  std::array<int, mostWaiting + 1> waiting_{};
  int waitingCount_ = 0;
  bool allFit_ = true;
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
    Survey<D> survey(triangulation, accuracy_, positions_.data(), nullptr);
    for (int index = block.begin; index < block.end; ++index) {
      const std::array<int, D + 1>& sites = simplices[index].sites;
      if (std::max({sites[0], sites[1], sites[2], sites[D]}) >= firstNew) {
        survey.add(index);
      }
    }
    survey.finish();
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
    Survey<D> survey(triangulation, accuracy_, positions_.data(), nullptr);
    for (int k = block.begin; k < block.end; ++k) {
      survey.add(simplices[k]);
    }
    survey.finish();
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
    Survey<D> survey(triangulation, accuracy_, positions_.data(), &found[block.index]);
    for (int index = block.begin; index < block.end; ++index) {
      survey.add(index);
    }
    survey.finish();
    if (!survey.allFitTheTorus()) {
      allFit = false;
    }
  });
  return allFit ? std::optional(joined(found)) : std::nullopt;
}

template class Vertices<2>;
template class Vertices<3>;

} // namespace powercells
