#include "travel/PixelMasses.h"

#include "density/points/PointMasses.h"
#include "support/CompensatedSum.h"

namespace powercells {

PixelMasses::PixelMasses(const Density<2>& density, const Terrain& terrain, bool splitsPoints,
                         const Execution& execution)
    : ofPixels(terrain.pixelCount()) {
  if (density.pointMasses() != nullptr) {
    placePoints(*density.pointMasses(), terrain, splitsPoints);
  } else {
    integrate(density, terrain, execution);
  }
  double sum = execution.sum(count(ofPixels), 1 << 16, [&](int pixel) {
    return ofPixels[pixel] > 0 ? ofPixels[pixel] * std::log(terrain.frictionOf(pixel)) : 0;
  });
  for (const auto& [pixel, masses] : points) {
    sum += masses.sum() * std::log(terrain.frictionOf(pixel));
  }
  friction = open > 0 ? std::exp(sum / open) : 1;
}

void PixelMasses::placePoints(const PointMasses<2>& given, const Terrain& terrain,
                              bool splitsThem) {
  for (const Lump<2>& point : given.points()) {
    const std::optional<Vector<2>> at = terrain.openPointNear(point.centre, 1e-6);
    (at ? open : closed) += point.mass;
    if (at && splitsThem) {
      ofPixels[terrain.indexOf(at->cast<int>())] += point.mass;
    } else if (at) {
      const double x = at->x() - std::floor(at->x());
      const double y = at->y() - std::floor(at->y());
      points.push_back(
          {terrain.indexOf(at->cast<int>()),
           point.mass * Vector<4>((1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y)});
    }
  }
}

void PixelMasses::integrate(const Density<2>& density, const Terrain& terrain,
                            const Execution& execution) {
  const std::vector<int> covered = execution.itemsWhere(
      terrain.pixelCount(), 1 << 16, [&](int index) { return terrain.coverOf(index) > 0; });
  const auto fill = [&](int /*worker*/, int k, Region<2>& region) {
    const Pixel pixel = terrain.pixelOf(covered[k]);
    region.facets = terrain.partOf(pixel);
    region.about = terrain.fromGrid(pixel.cast<double>());
  };
  const std::vector<Moments<2>> moments =
      density.isOne() ? std::vector<Moments<2>>()
                      : density.integrateInside({count(covered), fill}, execution);
  const double flatArea = (terrain.fromGrid({1, 1}) - terrain.fromGrid({0, 0})).prod();
  std::array<CompensatedSum, 2> sums;
  for (int k = 0; k < count(covered); ++k) {
    const int index = covered[k];
    const double mass =
        terrain.areaIn(terrain.pixelOf(index).y()) *
        (density.isOne() ? terrain.coverOf(index) : std::max(moments[k].mass, 0.0) / flatArea);
    ofPixels[index] = terrain.isOpen(index) ? mass : 0;
    sums[terrain.isOpen(index) ? 0 : 1] += mass;
  }
  open = sums[0].value();
  closed = sums[1].value();
}

} // namespace powercells
