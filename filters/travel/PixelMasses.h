#pragma once

#include "density/Density.h"
#include "travel/Terrain.h"

namespace powercells {

/// Mass within a pixel, as shares of its corners with which any interpolated value is integrated.
struct PixelLoad {
  int pixel;
  Vector<4> masses;
};

/// A density on the pixels of a terrain. Each pixel has its exact mass, spread evenly.
struct PixelMasses {
  /// Points are kept whole, unless borders must be able to split them.
  PixelMasses(const Density<2>& density, const Terrain& terrain, bool splitsPoints,
              const Execution& execution);

  /// 0 for those that are closed.
  std::vector<double> ofPixels;
  std::vector<PixelLoad> points;
  /// The sums on open pixels, and on closed ones.
  double open = 0;
  double closed = 0;
  /// The geometric mean of the friction that the mass lies on, in the terrain's units.
  double friction = 1;

private:
  void placePoints(const PointMasses<2>& given, const Terrain& terrain, bool splitsThem);
  void integrate(const Density<2>& density, const Terrain& terrain, const Execution& execution);
};

} // namespace powercells
