#include "travel/TravelSketch.h"

#include "geometry/Welding.h"
#include "travel/PixelCutter.h"

#include <map>

namespace powercells {
namespace {

/// In pixels.
constexpr double sketchTolerance = 1e-6;

struct OwnedSide {
  Facet<2> ends;
  int owner;
  int beyond;
};

/// The sides between two whole pixels would only cancel, and are left out.
void addSidesOf(const Pixel& pixel, const TravelDiagram& diagram, PixelCutter& cutter,
                std::vector<OwnedSide>& sides) {
  const Terrain& terrain = diagram.terrain();
  const int index = terrain.indexOf(pixel);
  const auto isWhole = [&](int own) { return terrain.isOpen(own) && terrain.coverOf(own) == 1; };
  const int stride = terrain.size().x();
  const std::array isInner{isWhole(index - stride), isWhole(index + 1), isWhole(index + stride),
                           isWhole(index - 1)};
  const bool isContested = diagram.isContested(index);
  const Contender alone{index, diagram.leaderAt(index).generator,
                        Vector<4>::Constant(diagram.leaderAt(index).power)};
  if (!isContested &&
      (alone.generator < 0 || (isWhole(index) && isInner == std::array{true, true, true, true}))) {
    return;
  }
  const Vector<2> centre = pixel.cast<double>().array() + 0.5;
  const Vector<2> origin = terrain.fromGrid(centre);
  const Vector<2> spacing = terrain.fromGrid(centre.array() + 1) - origin;
  std::vector<PixelCutter::Side> region;
  for (const auto& [from, to] : isWhole(index) ? std::vector<Facet<2>>() : terrain.partOf(pixel)) {
    region.push_back({(from - origin).cwiseQuotient(spacing), (to - origin).cwiseQuotient(spacing),
                      PixelCutter::wall});
  }
  cutter.cut(isContested ? diagram.contendersFor(index) : Span<const Contender>{&alone, 1},
             isWhole(index) ? nullptr : &region, [&](const PixelCutter::Piece& piece) {
               for (const auto& [from, to, beyond, slope] : piece.sides) {
                 if (beyond != PixelCutter::diagonal &&
                     !(beyond == PixelCutter::wall && isWhole(index) && isInner[piece.quarter])) {
                   sides.push_back({{centre + from, centre + to}, piece.generator, beyond});
                 }
               }
             });
}

/// A front that ends within a pixel may leave a gap of less than that. This closes them.
void closeGaps(std::map<Edge, int>& sides, const std::vector<Vector<2>>& points) {
  std::map<int, int> surpluses;
  for (const auto& [edge, beyond] : sides) {
    --surpluses[edge[0]];
    ++surpluses[edge[1]];
  }
  std::vector<int> ends;
  std::vector<int> starts;
  for (const auto& [point, surplus] : surpluses) {
    std::vector<int>& loose = surplus > 0 ? ends : starts;
    loose.insert(loose.end(), std::abs(surplus), point);
  }
  for (const int end : ends) {
    const auto nearest = std::min_element(starts.begin(), starts.end(), [&](int a, int b) {
      return (points[a] - points[end]).squaredNorm() < (points[b] - points[end]).squaredNorm();
    });
    if (sides.erase({*nearest, end}) == 0) {
      sides.emplace(Edge{end, *nearest}, PixelCutter::wall);
    }
    starts.erase(nearest);
  }
}

} // namespace

Sketch<2> sketchOf(const TravelDiagram& diagram, const Execution& execution) {
  const Terrain& terrain = diagram.terrain();
  std::vector<std::vector<OwnedSide>> rows(terrain.size().y());
  execution.forEach(count(rows), 8, [&](int row) {
    PixelCutter cutter(terrain.metric().ceiling());
    for (Pixel pixel(0, row); pixel.x() < terrain.size().x(); ++pixel.x()) {
      if (terrain.isOpen(terrain.indexOf(pixel))) {
        addSidesOf(pixel, diagram, cutter, rows[row]);
      }
    }
  });
  const std::vector<OwnedSide> sides = joined(rows);
  Sketch<2> sketch;
  for (const OwnedSide& side : sides) {
    sketch.points.insert(sketch.points.end(), side.ends.begin(), side.ends.end());
  }
  const std::vector<int> ids = firstNearEach(sketch.points, sketchTolerance, execution);
  const auto edgeOf = [&](std::size_t k) { return Edge{ids[2 * k], ids[2 * k + 1]}; };
  std::vector<Edge> walls;
  std::vector<std::vector<int>> ofCells(diagram.generatorCount());
  for (int k = 0; k < count(sides); ++k) {
    if (edgeOf(k)[0] != edgeOf(k)[1]) {
      walls.insert(walls.end(), sides[k].beyond == PixelCutter::wall ? 1 : 0, edgeOf(k));
      ofCells[sides[k].owner].push_back(k);
    }
  }
  const Stops stops = stopsOn(walls, sketch.points, sketchTolerance, execution);
  std::vector<std::map<Edge, int>> boundaries(ofCells.size());
  execution.forEach(count(ofCells), 1, [&](int i) {
    for (const int k : ofCells[i]) {
      const std::vector<int> path = pathAlong(edgeOf(k)[0], edgeOf(k)[1], stops);
      for (int at = 0; at + 1 < count(path); ++at) {
        if (boundaries[i].erase({path[at + 1], path[at]}) == 0) {
          boundaries[i].emplace(Edge{path[at], path[at + 1]}, sides[k].beyond);
        }
      }
    }
    closeGaps(boundaries[i], sketch.points);
  });
  for (int i = 0; i < count(boundaries); ++i) {
    for (const auto& [edge, beyond] : boundaries[i]) {
      sketch.add(edge, i, {std::max(beyond, -1), Shift<2>::Zero()});
    }
  }
  for (Vector<2>& point : sketch.points) {
    point = terrain.fromGrid(point);
  }
  return sketch;
}

} // namespace powercells
