#pragma once

#include "support/Lanes.h"
#include "support/Vector.h"

#include <array>
#include <vector>

// All the rules of quadrature.
namespace powercells {

/// Gauss and Legendre's nodes between 0 and 1, with weights that sum to 1.
struct GaussRule {
  static constexpr int highestOrder = 10;
  /// A rule may have this many, though orderFor does not ask for it.
  static constexpr int mostNodes = 16;

  /// Both are 0 beyond its order.
  std::array<double, mostNodes> nodes;
  std::array<double, mostNodes> weights;

  /// With so many nodes.
  static const GaussRule& of(int order);

  /// The least order whose error is within the budget, if each node multiplies it by `gain`. Above
  /// the highest if there is none.
  static int orderFor(double gain, double budget) {
    int order = 1;
    for (double error = gain; error > budget && order <= highestOrder; error *= gain) {
      ++order;
    }
    return order;
  }
};

/// A point of a simplex by the shares of its corners, and its share of an integral.
template <int K>
struct SimplexNode {
  Vector<K> shares;
  double weight;
};

/// Exact for polynomials up to degree 5 (Grundmann and Möller 1978).
template <int K>
const std::vector<SimplexNode<K>>& quinticRule();

/// Points a + s (b − a) + t (c − a) of a segment or triangle, with weights that sum to 1.
template <int Points>
struct Quadrature {
  static constexpr int size = Points;
  std::array<double, Points> s;
  std::array<double, Points> t;
  std::array<double, Points> weights;

  /// The coordinates of the four points from `first` on. A segment has no c.
  template <int D>
  POWERCELLS_INLINE std::array<Lanes, D> fourPoints(int first, const Lanes& a, const Lanes& toB,
                                                    const Lanes& toC) const {
    std::array<Lanes, D> at;
    for (int axis = 0; axis < D; ++axis) {
      at[axis] = a[axis] + toB[axis] * Lanes::load(&s[first]);
      if constexpr (D == 3) {
        at[axis] += toC[axis] * Lanes::load(&t[first]);
      }
    }
    return at;
  }
};

/// Gauss and Legendre's rule, exact to degree 7.
inline constexpr Quadrature<4> segmentRule{
    {0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970263},
    {0, 0, 0, 0},
    {0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692}};

/// The product of two Gauss rules, exact to degree 3.
inline constexpr Quadrature<4> cubicTriangleRule{
    {0.1550510257216822, 0.1550510257216822, 0.6449489742783178, 0.6449489742783178},
    {0.17855872826361643, 0.6663902460147014, 0.07503111022260812, 0.28001991549907407},
    {0.31804138174397717, 0.31804138174397717, 0.18195861825602283, 0.18195861825602283}};

/// Dunavant's symmetric rule (1985), exact to degree 6.
inline constexpr Quadrature<12> sexticTriangleRule{
    {0.24928674517091043, 0.24928674517091043, 0.5014265096581791, 0.06308901449150223,
     0.06308901449150223, 0.8738219710169955, 0.053145049844816945, 0.3103524510337844,
     0.053145049844816945, 0.6365024991213987, 0.3103524510337844, 0.6365024991213987},
    {0.24928674517091043, 0.5014265096581791, 0.24928674517091043, 0.06308901449150223,
     0.8738219710169955, 0.06308901449150223, 0.3103524510337844, 0.053145049844816945,
     0.6365024991213987, 0.053145049844816945, 0.6365024991213987, 0.3103524510337844},
    {0.11678627572637937, 0.11678627572637937, 0.11678627572637937, 0.05084490637020682,
     0.05084490637020682, 0.05084490637020682, 0.08285107561837357, 0.08285107561837357,
     0.08285107561837357, 0.08285107561837357, 0.08285107561837357, 0.08285107561837357}};

/// One that is exact for what is integrated over a fragment of a face.
template <int D, bool IsPointData>
constexpr const auto& faceRule() {
  if constexpr (D == 2) {
    return segmentRule;
  } else if constexpr (IsPointData) {
    return sexticTriangleRule;
  } else {
    return cubicTriangleRule;
  }
}

} // namespace powercells
