#pragma once

#include "support/Buffer.h"
#include "support/Vector.h"

#include <array>
#include <cstdint>
#include <vector>

namespace powercells {

/// A point x belongs to the weighted point for which |x − position|² − weight is least.
template <int D>
struct WeightedPoint {
  Vector<D> position;
  double weight;
};

/// The half-space normal · x ≤ offset.
template <int D>
struct Wall {
  Vector<D> normal;
  double offset;

  bool isAcrossAnAxis() const { return (normal.array() != 0).count() == 1; }
};

/// A site's place in the order that breaks ties.
using Rank = std::int64_t;

template <int D>
struct RankedPoint {
  WeightedPoint<D> point;
  Rank rank;
};

/// The vertices of a triangulation: the walls of a domain, followed by weighted points.
///
/// A point lifts to (x, |x|² − w). A wall lifts to the point at infinity in the direction
/// (normal, 2 offset), which is the limit of a point that leaves along the normal while its
/// bisectors tend to the wall. With walls among the sites, the dual of the lower hull is the power
/// diagram already cut to the domain, so nothing is ever clipped.
template <int D>
class Sites {
public:
  void reset(const std::vector<Wall<D>>& walls) {
    entries_.clear();
    for (const Wall<D>& wall : walls) {
      entries_.push_back({wall.normal, wall.offset});
    }
    ranks_.assign(walls.size(), 0);
    wallCount_ = count(walls);
  }

  /// Makes room for more points, and returns the first of their sites.
  int extend(int more) {
    const int first = size();
    // Periodic copies may follow, and memory that is never touched costs nothing.
    if (first == wallCount_) {
      entries_.reserve(first + more + more / 4);
      ranks_.reserve(entries_.capacity());
    }
    entries_.resize(first + more);
    ranks_.resize(first + more);
    return first;
  }

  /// Ties are broken as if every weight were raised by an infinitesimal, a far larger one for a
  /// lower rank. Ranks must be distinct and not negative.
  void set(int site, const WeightedPoint<D>& point, Rank rank) {
    entries_[site] = point;
    ranks_[site] = rank;
  }

  void add(const WeightedPoint<D>& point, Rank rank) {
    entries_.push_back(point);
    ranks_.push_back(rank);
  }

  void truncate(int newSize) {
    resizeAndRelease(entries_, newSize);
    resizeAndRelease(ranks_, newSize);
  }

  Sites wallsOnly() const {
    Sites walls;
    walls.entries_.assign(entries_.begin(), entries_.begin() + wallCount_);
    walls.ranks_.assign(wallCount_, 0);
    walls.wallCount_ = wallCount_;
    return walls;
  }

  int size() const { return count(entries_); }
  int wallCount() const { return wallCount_; }
  bool isWall(int site) const { return site < wallCount_; }
  Wall<D> wall(int site) const { return {entries_[site].position, entries_[site].weight}; }
  const WeightedPoint<D>& point(int site) const { return entries_[site]; }
  Rank rank(int site) const { return ranks_[site]; }

private:
  Buffer<WeightedPoint<D>> entries_;
  Buffer<Rank> ranks_;
  int wallCount_ = 0;
};

/// The bounds of those of some sites that are points.
template <int D, std::size_t N>
Box<D> boundsOf(const Sites<D>& sites, const std::array<int, N>& some) {
  Box<D> bounds;
  for (const int site : some) {
    if (!sites.isWall(site)) {
      bounds.extend(sites.point(site).position);
    }
  }
  return bounds;
}

} // namespace powercells
