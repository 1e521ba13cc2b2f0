#pragma once

#include "diagram/Generators.h"
#include "diagram/PeriodicGrid.h"
#include "diagram/Shift.h"

#include <algorithm>
#include <vector>

namespace powercells {

/// All that every process knows of another's generators.
template <int D>
struct BlockSummary {
  /// Empty if it has none.
  Box<D> bounds;
  double heaviest = -infinity;
  /// The bounds and a usual weight when the block was built. A clearance is measured from these.
  Box<D> home;
  double usualWeight = 0;
  /// Whether some have left a periodic box, in which they were at first.
  bool hasStrays = false;
  bool needsRebuilding = false;
};

/// How far a block's generators that another does not have, shifted in one way, keep from the
/// other's home. One that is heavier than usual there counts as a ball, whose squared radius is the
/// excess. It is negative for one inside.
struct Clearance {
  int shift;
  double distance;
};

/// Asks whether any generator, shifted in one way, comes near to winning a vertex from its cell.
template <int D>
struct Question {
  /// Shifted back, so that the generators can stay as they are.
  Vector<D> vertex;
  /// From the cell's generator, with an allowance for rounding.
  double squaredDistance;
  double weight;
  int shift;
};

/// The blocks of all processes, with their periodic copies, and bounds on what each can reach.
/// Every bound allows for rounding, and for the width within which vertices are welded.
template <int D>
class Atlas {
public:
  Atlas(const Domain<D>& domain, const PeriodicGrid<D>& grid);

  /// The number of copies of a block that it would have to look at, at the most.
  static int shiftCountFor(const Domain<D>& domain);

  /// All processes call it together.
  void publish(const BlockSummary<D>& own, const Ranks& ranks);
  const BlockSummary<D>& operator[](int rank) const { return blocks_[rank]; }
  const BlockSummary<D>& own() const { return blocks_[ownRank_]; }
  int ownRank() const { return ownRank_; }
  bool needsRebuilding() const;

  /// Calls visit(rank, shift) for each copy of each block that has generators, but the own itself.
  template <typename Visit>
  void forEachOther(const Visit& visit) const {
    for (int rank = 0; rank < count(blocks_) && !own().bounds.isEmpty(); ++rank) {
      for (const int shift : shiftsInUse_) {
        if (!blocks_[rank].bounds.isEmpty() && (rank != ownRank_ || shift != noShift())) {
          visit(rank, shift);
        }
      }
    }
  }

  /// Shifts are numbered in the order that breaks ties.
  int noShift() const { return count(translations_) / 2; }
  const Vector<D>& translationBy(int shift) const { return translations_[shift]; }
  Rank rankOf(SeedId id, int shift) const { return id * count(translations_) + shift; }
  SeedId idOf(Rank rank) const { return rank / count(translations_); }

  /// The Clearance from a block of anything within some bounds, and no heavier than a weight.
  double clearanceOf(const Box<D>& bounds, double weight, const BlockSummary<D>& block) const {
    const double excess = std::max(weight - block.usualWeight, 0.0);
    return shortened(gapBetween(bounds, block.home)) - lengthened(std::sqrt(excess));
  }

  /// The Clearance from the own block beyond which nothing can win a vertex of its cell.
  double clearanceFor(const Vector<D>& vertex, const WeightedPoint<D>& generator) const {
    const double square =
        questionOf(vertex, generator).squaredDistance + (own().usualWeight - generator.weight);
    return lengthened(gapBetween(Box<D>(vertex), own().home)) +
           lengthened(std::sqrt(std::max(square, 0.0)));
  }

  /// True for most vertices within the own block that need less than a Clearance, and for no other.
  /// It takes no roots.
  bool isWellWithin(double clearance, const Vector<D>& vertex,
                    const WeightedPoint<D>& generator) const {
    const double gap = (own().home.min() - vertex).cwiseMax(vertex - own().home.max()).maxCoeff();
    const double room = 0.99 * (clearance - gap) - 4 * leastSlack_;
    const double square = 1.01 * (vertex - generator.position).squaredNorm() +
                          200 * leastSlack_ * leastSlack_ + (own().usualWeight - generator.weight);
    return gap < 0 && clearance > gap / 2 && room > 0 && square < room * room;
  }

  Question<D> questionOf(const Vector<D>& vertex, const WeightedPoint<D>& generator) const {
    const double distance = lengthened((vertex - generator.position).norm());
    return {vertex, distance * distance, generator.weight, noShift()};
  }

  /// A bound on the power at the vertex of anything so far away and no heavier than a weight, less
  /// the power of the vertex's own generator. Above 0, the vertex is safe.
  double leadOf(double squaredDistance, double weight, const Question<D>& question) const {
    const double distance = std::max(shortened(std::sqrt(squaredDistance)), 0.0);
    return distance * distance - question.squaredDistance - (weight - question.weight);
  }

  /// Beyond this, nothing that is no heavier than a weight has a lead of 0 or less.
  double squaredReachOf(double weight, const Question<D>& question) const {
    const double square = std::max(question.squaredDistance + (weight - question.weight), 0.0);
    const double reach =
        lengthened(lengthened(std::sqrt(square + 4 * epsilon * question.squaredDistance)));
    return reach * reach;
  }

private:
  double shortened(double length) const { return length - slackOf(length); }
  double lengthened(double length) const { return length + slackOf(length); }
  double slackOf(double length) const { return leastSlack_ + 16 * epsilon * std::abs(length); }

  /// The distance between two boxes. If they overlap, it is minus a bound on how deep the first
  /// reaches into the second.
  static double gapBetween(const Box<D>& first, const Box<D>& second) {
    const Vector<D> gaps = (second.min() - first.max()).cwiseMax(first.min() - second.max());
    return gaps.maxCoeff() > 0 ? gaps.cwiseMax(0).norm() : gaps.maxCoeff();
  }

  double leastSlack_;
  std::vector<Vector<D>> translations_;
  /// The shifts that can matter while no generator has left the box.
  std::vector<int> nearShifts_;
  std::vector<int> shiftsInUse_;
  std::vector<BlockSummary<D>> blocks_;
  int ownRank_ = 0;
};

} // namespace powercells
