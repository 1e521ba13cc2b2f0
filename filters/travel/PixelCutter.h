#pragma once

#include "travel/TravelDiagram.h"

namespace powercells {

/// Divides a pixel among its contenders. Their powers are linear on each of the four triangles
/// between its centre and its sides, so borders lie between the nodes, and move smoothly with the
/// weights. Its points are in grid units, from the pixel's centre.
class PixelCutter {
public:
  /// What lies beyond a side, if it is no generator.
  static constexpr int unserved = -1;
  static constexpr int wall = -2;
  static constexpr int diagonal = -3;

  struct Side {
    Vector<2> from;
    Vector<2> to;
    int beyond;
    /// The gradient of the difference of the two powers.
    Vector<2> slope = Vector<2>::Zero();
  };

  /// A generator's part of one triangle.
  struct Piece {
    int generator;
    int quarter;
    const std::vector<Side>& sides;

    /// The integrals of the functions that interpolate each corner's value. They sum to its area.
    Vector<4> weights() const;
  };

  explicit PixelCutter(double ceiling) : ceiling_(ceiling) {}

  /// Calls visit(piece). The region is the whole pixel unless it is given.
  template <typename Visit>
  void cut(Span<const Contender> contenders, const std::vector<Side>* region, const Visit& visit) {
    for (int quarter = 0; quarter < 4; ++quarter) {
      for (const Contender& own : contenders) {
        if (cutOut(own, quarter, contenders, region)) {
          visit(Piece{own.generator, quarter, sides_});
        }
      }
    }
  }

private:
  bool cutOut(const Contender& own, int quarter, Span<const Contender> contenders,
              const std::vector<Side>* region);
  /// Keeps where a linear function is negative, or also where it is 0. It has the values at two
  /// corners and at the centre.
  void keepBelow(const Vector<3>& values, const std::array<Vector<2>, 2>& corners, bool keepsTies,
                 int beyond);

  double ceiling_;
  std::vector<Side> sides_;
  std::vector<Side> kept_;
  std::array<std::vector<Vector<2>>, 2> exitsAndEntries_;
};

} // namespace powercells
