#pragma once

#include "diagram/Generators.h"

#include <algorithm>

namespace powercells {

/// Bounds on some generators.
template <int D>
struct WeightedBox {
  Box<D> bounds;
  double heaviest = -infinity;
};

/// A block's bounds and a usual weight in it, from when it was built.
///
/// The *clearance* of a generator is its distance from those bounds, or minus its depth in them.
/// One that is heavier than usual counts as a ball, whose squared radius is the excess.
template <int D>
struct Home {
  Box<D> bounds;
  double usualWeight = 0;
};

/// A vertex of a generator's cell.
template <int D>
struct Corner {
  Vector<D> vertex;
  Generator<D> generator;
};

/// Bounds on which generators may win a vertex from its cell. All allow for rounding, and for the
/// width within which vertices are welded.
template <int D>
class Reach {
public:
  explicit Reach(double resolution) : leastSlack_(4 * resolution) {}

  /// The least that any in a box has.
  double clearanceOf(const WeightedBox<D>& box, const Home<D>& home) const {
    const double excess = std::max(box.heaviest - home.usualWeight, 0.0);
    return shortened(gapBetween(box.bounds, home.bounds)) - lengthened(std::sqrt(excess));
  }

  /// None with more clearance can win the vertex.
  double clearanceFor(const Corner<D>& corner, const Home<D>& home) const {
    return lengthened(gapBetween(Box<D>(corner.vertex), home.bounds)) +
           radiusFor(corner, home.usualWeight);
  }

  /// True for most vertices within a home that need less than a clearance, and for no other. It
  /// takes no roots.
  bool isWellWithin(double clearance, const Corner<D>& corner, const Home<D>& home) const {
    const auto& [vertex, generator] = corner;
    const double gap = (home.bounds.min() - vertex).cwiseMax(vertex - home.bounds.max()).maxCoeff();
    const double room = 0.99 * (clearance - gap) - 4 * leastSlack_;
    const double square = 1.01 * (vertex - generator.position).squaredNorm() +
                          200 * leastSlack_ * leastSlack_ + (home.usualWeight - generator.weight);
    return gap < 0 && clearance > gap / 2 && room > 0 && square < room * room;
  }

  /// None that is farther from the vertex, and no heavier than a weight, can win it.
  double radiusFor(const Corner<D>& corner, double weight) const {
    const double distance = lengthened((corner.vertex - corner.generator.position).norm());
    const double square = distance * distance + (weight - corner.generator.weight);
    return lengthened(std::sqrt(std::max(square, 0.0)));
  }

  /// The least power at the vertex of any in a box, less that of the cell's generator. Above 0,
  /// none can win it. The squares are never formed, so it stays sharp for a vertex that is far
  /// away.
  double leadOf(const WeightedBox<D>& box, const Corner<D>& corner) const {
    const auto& [vertex, generator] = corner;
    const Vector<D> nearest = vertex.cwiseMax(box.bounds.min()).cwiseMin(box.bounds.max());
    const Vector<D> step = nearest - generator.position;
    const Vector<D> toNearest = nearest - vertex;
    const Vector<D> toGenerator = generator.position - vertex;
    const double slack = slackOf(toNearest.template lpNorm<1>() + toGenerator.template lpNorm<1>());
    return step.dot(toNearest + toGenerator) - slack * (2 * step.template lpNorm<1>() + D * slack) -
           (box.heaviest - generator.weight);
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
};

} // namespace powercells
