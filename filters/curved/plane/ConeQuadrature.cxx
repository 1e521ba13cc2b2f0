#include "curved/plane/ConeQuadrature.h"

#include "curved/NodeBatch.h"
#include "geometry/Quadrature.h"

namespace powercells {
namespace {

/// A Gauss rule's error is about ρ⁻²ⁿ, where ρ belongs to the ellipse round an arc that passes
/// through the place. Returns that ellipse's eccentricity for a given 1 / ρ.
double eccentricityFor(double root) {
  return 2 * root / (1 + root * root);
}

class ConeSums {
public:
  ConeSums(const Vector<2>& place, double size, const CurvedProblem<2>& problem, double tolerance)
      : place_(place), size_(size), nodes_(problem.metric) {
    const double rootOfBudget = std::sqrt(0.3 * tolerance / problem.roughness);
    const double root = std::sqrt(std::sqrt(std::sqrt(rootOfBudget)));
    negligibleAxis_ = rootOfBudget * size / 4;
    limitOfFewNodes_ = eccentricityFor(root);
    limitOfManyNodes_ = eccentricityFor(std::sqrt(root));
  }

  void add(const Arc& arc, int depth) {
    const double length = (arc.to - arc.from).norm();
    const double axis = (arc.from - place_).norm() + (arc.to - place_).norm();
    if (length > limitOfManyNodes_ * axis && axis > negligibleAxis_ && depth < 40) {
      for (const Arc& half : arc.halves()) {
        add(half, depth + 1);
      }
    } else {
      addNodes(arc, length <= limitOfFewNodes_ * axis ? 8 : 16);
    }
  }

  const Sums<2>& sums() { return nodes_.sums(); }

private:
  /// The nodes come in pairs about the arc's middle.
  POWERCELLS_VECTORISED void addNodes(const Arc& arc, int nodeCount) {
    const GaussRule& rule = GaussRule::of(nodeCount);
    for (int first = 0; first < nodeCount / 2; first += 4) {
      const Lanes t = 2 * Lanes::load(&rule.nodes[first]) - 1;
      const Lanes weights = 2 * Lanes::load(&rule.weights[first]);
      const auto xs = arc.coordinateOnBothSides(0, t);
      const auto ys = arc.coordinateOnBothSides(1, t);
      POWERCELLS_UNROLL
      for (int side = 0; side < 2; ++side) {
        const std::array<Lanes, 2> step{xs[side][0] - place_.x(), ys[side][0] - place_.y()};
        nodes_.addFour(step, step[0] * step[0] + step[1] * step[1] + 1e-24 * size_ * size_,
                       weights * (step[0] * ys[side][1] - step[1] * xs[side][1]));
      }
    }
  }

  Vector<2> place_;
  double size_;
  /// An arc whose ellipse is so small holds too little to matter.
  double negligibleAxis_;
  /// The eccentricities up to which 8 and 16 nodes do.
  double limitOfFewNodes_;
  double limitOfManyNodes_;
  NodeBatch<2> nodes_;
};

} // namespace

Sums<2> sumsOfCones(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                    const CurvedProblem<2>& problem, double tolerance) {
  ConeSums cones(place, size, problem, tolerance);
  for (const Arc& arc : arcs) {
    cones.add(arc, 0);
  }
  Sums<2> sums = cones.sums();
  sums.takeAsCones(problem.metric.exponent());
  return sums;
}

} // namespace powercells
