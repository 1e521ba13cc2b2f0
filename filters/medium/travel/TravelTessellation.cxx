#include "medium/travel/TravelTessellation.h"

#include "medium/curved/SketchedMeshes.h"
#include "shape/meshing/Bodies.h"
#include "support/Error.h"
#include "travel/TravelSketch.h"

namespace powercells {
namespace {

/// A side lies within one pixel, which is on its left.
PieceMesh<2> facesOnTerrain(const Sketch<2>& sketch, const Terrain& terrain,
                            const PixelMasses& masses) {
  PieceMesh<2> mesh = sharedFacesOf(sketch, firstSidesIn(sketch));
  for (int k = 0; k < mesh.size(); ++k) {
    const Vector<2>& from = mesh.points[mesh.loops[k][0]];
    const Vector<2>& to = mesh.points[mesh.loops[k][1]];
    const Vector<2> left(from.y() - to.y(), to.x() - from.x());
    const Vector<2> middle = (from + to) / 2;
    mesh.areas.push_back((to - from).cwiseProduct(terrain.metric().scalesAt(middle)).norm());
    const Pixel pixel =
        terrain.startOf(middle + 1e-3 * left).value_or(Vector<2>::Zero()).cast<int>();
    const int index = terrain.indexOf(pixel);
    mesh.masses.push_back(terrain.isOpen(index)
                              ? mesh.areas[k] * masses.ofPixels[index] /
                                    (terrain.coverOf(index) * terrain.areaIn(pixel.y()))
                              : 0);
  }
  return mesh;
}

/// The pieces share their cell's transport by the times to their centroids.
void measureOnTerrain(PieceMesh<2>& pieces, const State<2>& state, const TravelDiagram& diagram,
                      const Density<2>& density, const Execution& execution) {
  const Terrain& terrain = diagram.terrain();
  const Regions<2> regions{pieces.size(), [&](int /*worker*/, int piece, Region<2>& region) {
                             region.about = pieces.points[pieces.loops[piece][0]];
                             for (const auto& [from, to] : edgesRound(pieces.loops[piece])) {
                               region.facets.push_back({pieces.points[from], pieces.points[to]});
                             }
                           }};
  const std::vector<Moments<2>> shapes = regions.measured(
      [](int /*worker*/, const Region<2>& region) { return shapeInside(region); }, execution);
  const std::vector<Moments<2>> masses = density.integrateInside(regions, execution);
  pieces.moments.resize(pieces.size());
  for (int begin = 0, end = 0; begin < pieces.size(); begin = end) {
    const int i = pieces.generators[begin];
    std::vector<CellMoments<2>> parts;
    for (; end < pieces.size() && pieces.generators[end] == i; ++end) {
      CellMoments<2>& part = parts.emplace_back(shapes[end], masses[end]);
      const Vector<2> centroid = pieces.points[pieces.loops[end][0]] + part.toCentroid;
      const Vector<2> node = terrain.toGrid(centroid).array().round();
      const float time =
          diagram.frontOf(i).at(node.cwiseMax(0).cwiseMin(Terrain::longestSide).cast<int>()).time;
      const double scale = terrain.metric().scalesAt(centroid).prod();
      part.volume *= scale;
      part.mass *= density.pointMasses() != nullptr ? 1 : scale;
      part.transport = time < HUGE_VALF ? part.mass * terrain.costOf(time) : 0;
      part.toCentroid = terrain.metric().stepBetween(state.generators[i].position, centroid);
    }
    scaleToTheWhole(parts, state.cell(i));
    parts[0] = parts.size() == 1 ? state.cell(i) : parts[0];
    std::copy(parts.begin(), parts.end(), pieces.moments.begin() + begin);
  }
}

} // namespace

Tessellation<2> tessellateWith(TravelFinder& finder, const PixelMasses& masses,
                               const OutputMedium<2>& medium, State<2> state, OutputType type,
                               const Execution& execution) {
  const Terrain& terrain = finder.diagram().terrain();
  for (Generator<2>& generator : state.generators) {
    generator.position = terrain.metric().wrap(generator.position);
  }
  for (finder.measure(state, execution); state.cellCount() < state.size();
       finder.measure(state, execution)) {
    state.keep(state.indicesWithVolume(execution));
    if (state.size() == 0) {
      throw InputError("No seed has a cell. Put them within the domain, on ground that has a value "
                       "of `Friction`.");
    }
  }
  finder.findBestPlaces(state, execution);
  Tessellation<2> result;
  result.neighbourCounts.resize(state.size());
  for (const Interface<2>& face : finder.integrateFaces({}, execution).faces) {
    for (const int i : {face.generator, face.neighbour}) {
      result.neighbourCounts[i] += face.area > 1e-6 * terrain.height() ? 1 : 0;
    }
  }
  if (type != OutputType::None) {
    const Sketch<2> sketch = sketchOf(finder.diagram(), execution);
    const double resolution = medium.domain().resolution();
    if (type == OutputType::Faces) {
      result.pieces = facesOnTerrain(sketch, terrain, masses);
    } else if (type == OutputType::Triangulation) {
      const TabulatedMetric metric(terrain.metric());
      result.pieces = dualOf(
          sketch, SiteTree<2>(metric, medium.domain().tile(), state.generators, execution), metric);
    } else if (type == OutputType::Simplices) {
      result.pieces = simplicesOf(sketch, state.size(), resolution, execution);
    } else {
      result.pieces = cellsOf(sketch, state.size(), resolution, execution);
      measureOnTerrain(*result.pieces, state, finder.diagram(), *medium.contents().density,
                       execution);
    }
  }
  result.takeShareOf(std::move(state), execution.ranks());
  return result;
}

} // namespace powercells
