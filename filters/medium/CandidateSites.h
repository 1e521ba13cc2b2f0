#pragma once

#include "geometry/PointTree.h"
#include "medium/Embedding.h"
#include "medium/State.h"

namespace powercells {

/// A list of distinct places, each of which may have one generator.
template <int D>
class CandidateSites {
public:
  /// The places are wrapped. The domain and the distance must outlive it.
  CandidateSites(std::vector<Vector<D>> places, const Domain<D>& domain,
                 const Distance<D>& distance, const Execution& execution);

  int size() const { return count(places_); }
  const Vector<D>& operator[](int index) const { return places_[index]; }
  /// Of their spots.
  const PointTree& tree() const { return tree_; }

  /// −1 if none passes the test.
  template <typename Test>
  int nearestTo(const Vector<D>& place, const Test& counts) const {
    return tree_.nearestTo(spotOf(place), counts);
  }
  int nearestTo(const Vector<D>& place) const {
    return nearestTo(place, [](int /*index*/) { return true; });
  }
  /// Up to so many of those that are not taken, from the nearest on.
  std::vector<int> freeNear(const Vector<D>& place, int wanted,
                            const std::vector<bool>& isTaken) const;

  /// Those on which a generator stands. A fixed one takes a candidate that is just at its place.
  std::vector<bool> takenBy(const State<D>& state) const;

  /// Puts each generator that is not fixed on the nearest candidate that is left. Those that are
  /// nearest to one choose first, and any for which none is left are removed.
  void snap(State<D>& state) const;

private:
  Vector<3> spotOf(const Vector<D>& place) const { return distance_.spotOf(domain_.wrap(place)); }
  double gapTo(const Vector<D>& place) const;
  std::vector<bool> takenByFixed(const State<D>& state) const;

  const Domain<D>& domain_;
  const Distance<D>& distance_;
  std::vector<Vector<D>> places_;
  PointTree tree_;
};

} // namespace powercells
