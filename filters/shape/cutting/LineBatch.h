#pragma once

#include "geometry/SimplexMesh.h"
#include "lifting/predicates/PointLanes.h"
#include "support/Span.h"

namespace powercells {

/// The lines in which some bisectors of a cell meet a facet, held so that a point is tested against
/// them all at once. A set of them has a bit for each. See Bisectors.h for their values.
template <int D>
class LineBatch {
public:
  /// Two sets must fit in the digits of a double.
  static constexpr int capacity = 24;

  struct Line {
    Vector<D> values;
    /// Of the terms of those values, which bounds their error.
    double magnitude;
    int name;
  };

  /// Which lines may cut off a point, and which of those rounding leaves in doubt.
  struct Verdict {
    std::uint32_t against;
    std::uint32_t doubtful;
  };

  POWERCELLS_INLINE void load(const Facet<D>& facet, const Sites<D>& sites, int site,
                              Span<const int> others) {
    others_ = others;
    const WeightedPoint<D>& own = sites.point(site);
    Facet<D> spokes;
    double reach = 0;
    for (int k = 0; k < D; ++k) {
      spokes[k] = facet[k] - own.position;
      reach = std::max(reach, spokes[k].cwiseAbs().maxCoeff());
    }
    for (int group = 0; 4 * group < others.size(); ++group) {
      const PointLanes<D> points = pointLanesOf(
          sites, [&](int k) { return others[std::min(4 * group + k, others.size() - 1)]; });
      const Lanes gap = own.weight - points[D];
      Lanes square = 0;
      Lanes length = 0;
      std::array<Lanes, D> steps;
      POWERCELLS_UNROLL
      for (int axis = 0; axis < D; ++axis) {
        steps[axis] = points[axis] - own.position[axis];
        square += steps[axis] * steps[axis];
        length += abs(steps[axis]);
      }
      POWERCELLS_UNROLL
      for (int k = 0; k < D; ++k) {
        groups_[group].values[k] = (square + gap) - 2 * combined(steps, spokes[k]);
      }
      groups_[group].magnitudes = square + abs(gap) + 2 * reach * length;
    }
  }

  std::uint32_t all() const { return (1U << others_.size()) - 1; }
  int nameOf(int index) const { return others_[index]; }
  double magnitudeOf(int index) const { return groups_[index / 4].magnitudes[index % 4]; }

  Line operator[](int index) const {
    Line line{{}, magnitudeOf(index), nameOf(index)};
    for (int k = 0; k < D; ++k) {
      line.values[k] = groups_[index / 4].values[k][index % 4];
    }
    return line;
  }

  /// The same as verdictOn for each of the facet's corners.
  POWERCELLS_INLINE std::array<Verdict, D> verdictsOnCorners() const {
    std::array<Lanes, D> sets;
    sets.fill(0);
    Lanes bits(1, 2, 4, 8);
    for (int group = 0; 4 * group < others_.size(); ++group, bits = bits * 16) {
      const Lanes doubt = relativeError * groups_[group].magnitudes + leastCertain;
      POWERCELLS_UNROLL
      for (int k = 0; k < D; ++k) {
        sets[k] += setsOf(groups_[group].values[k], doubt, bits);
      }
    }
    std::array<Verdict, D> verdicts;
    POWERCELLS_UNROLL
    for (int k = 0; k < D; ++k) {
      verdicts[k] = verdictOf(sets[k]);
    }
    return verdicts;
  }

  /// On a point whose shares of the facet's corners are in this proportion, and have terms of this
  /// magnitude.
  POWERCELLS_INLINE Verdict verdictOn(const Vector<D>& shares, double magnitude) const {
    const double error = relativeError * magnitude;
    Lanes sets = 0;
    Lanes bits(1, 2, 4, 8);
    for (int group = 0; 4 * group < others_.size(); ++group, bits = bits * 16) {
      sets += setsOf(combined(groups_[group].values, shares),
                     error * groups_[group].magnitudes + leastCertain, bits);
    }
    return verdictOf(sets);
  }

private:
  /// A line's values have under 10 roundings of half an epsilon, on terms within its magnitude. A
  /// determinant of three has six products of those, and three roundings more.
  static constexpr double relativeError = 128 * epsilon;
  /// Sends what underflow could have spoilt to the exact stage.
  static constexpr double leastCertain = 1e-290;

  POWERCELLS_INLINE static Lanes setsOf(const Lanes& side, const Lanes& doubt, const Lanes& bits) {
    return unlessBelow(doubt, side, bits) + unlessBelow(doubt, abs(side), bits * (1 << capacity));
  }

  POWERCELLS_INLINE Verdict verdictOf(const Lanes& sets) const {
    const auto both = static_cast<std::int64_t>(sets.sum());
    return {static_cast<std::uint32_t>(both) & all(),
            static_cast<std::uint32_t>(both >> capacity) & all()};
  }

  struct Group {
    std::array<Lanes, D> values;
    Lanes magnitudes;
  };

  POWERCELLS_INLINE static Lanes combined(const std::array<Lanes, D>& terms,
                                          const Vector<D>& factors) {
    const Lanes sum = terms[0] * factors[0] + terms[1] * factors[1];
    return D == 2 ? sum : sum + terms[D - 1] * factors[D - 1];
  }

  Span<const int> others_{};
  std::array<Group, capacity / 4> groups_{};
};

} // namespace powercells
