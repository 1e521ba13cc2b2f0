#include "medium/curved/SketchedMeshes.h"

#include "curved/Sums.h"
#include "geometry/planar/PlanarRegion.h"
#include "shape/meshing/SolidPieces.h"
#include "shape/meshing/SolidTetrahedra.h"

#include <algorithm>
#include <map>
#include <set>

namespace powercells {
namespace {

/// Each cell's own faces, or those that two have in common just once.
template <int D>
PieceMesh<D> meshOfFaces(const Sketch<D>& sketch, bool sharesFaces) {
  PieceMesh<D> faces;
  faces.points = sketch.points;
  for (int k = 0; k < sketch.size(); ++k) {
    const Copy<D>& rival = sketch.rivals[k];
    const int beyond = sharesFaces && rival.shift.isZero() ? rival.cell : -1;
    if (beyond < 0 || beyond > sketch.owners[k]) {
      faces.add(sketch.faces[k], sketch.owners[k]);
      faces.beyond.push_back(beyond);
    }
  }
  return faces;
}

/// The least by which a point is to the left of the ring's sides, but for those that end at it.
double clearanceOf(const Vector<2>& point, const std::vector<int>& ring,
                   const std::vector<Vector<2>>& points) {
  double least = infinity;
  for (int k = 0; k < count(ring) && least > 0; ++k) {
    const Vector<2>& from = points[ring[k]];
    const Vector<2>& to = points[ring[(k + 1) % ring.size()]];
    least = from == point || to == point
                ? least
                : std::min(least, crossOf(to - from, point - from) / (to - from).norm());
  }
  return least;
}

/// As few fans as are easily found. A new point, which sees all of the region, has the index −1.
Loops fansOf(const PlanarRegion& region, const std::vector<Vector<2>>& points,
             Vector<2>& newPoint) {
  const std::vector<Rings> polygons = region.polygons();
  if (count(polygons) != 1 || count(polygons[0]) != 1 || count(polygons[0][0]) > 1000) {
    return region.fans();
  }
  std::vector<int> ring = polygons[0][0];
  Loops fans;
  const auto apex = std::find_if(ring.begin(), ring.end(), [&](int corner) {
    return clearanceOf(points[corner], ring, points) > 0;
  });
  if (apex != ring.end()) {
    std::rotate(ring.begin(), apex, ring.end());
    fans.add(ring);
    return fans;
  }
  fans = region.fans();
  newPoint.setZero();
  for (const int corner : ring) {
    newPoint += points[corner] / count(ring);
  }
  if (fans.size() > 2 && clearanceOf(newPoint, ring, points) > 0) {
    fans = {};
    for (int side = 0; side < 2; ++side) {
      std::vector<int> fan{-1};
      for (int k = side * count(ring) / 2; k <= (side + 1) * count(ring) / 2; ++k) {
        fan.push_back(ring[k % ring.size()]);
      }
      fans.add(fan);
    }
  }
  return fans;
}

} // namespace

PieceMesh<2> cellsOf(const Sketch<2>& sketch, int cellCount, double resolution,
                     const Execution& execution) {
  std::vector<std::vector<Edge>> edges(cellCount);
  for (int k = 0; k < sketch.size(); ++k) {
    edges[sketch.owners[k]].push_back({sketch.faces[k][0], sketch.faces[k][1]});
  }
  std::vector<Loops> fans(cellCount);
  std::vector<Vector<2>> newPoints(cellCount, Vector<2>::Zero());
  execution.forEach(cellCount, 64, [&](int i) {
    fans[i] = fansOf(PlanarRegion(std::move(edges[i]), sketch.points, resolution / 4),
                     sketch.points, newPoints[i]);
  });
  PieceMesh<2> pieces;
  pieces.points = sketch.points;
  pieces.points.insert(pieces.points.end(), newPoints.begin(), newPoints.end());
  for (int i = 0; i < cellCount; ++i) {
    for (int k = 0; k < fans[i].size(); ++k) {
      std::vector<int> fan(fans[i][k].begin(), fans[i][k].end());
      fan[0] = fan[0] < 0 ? count(sketch.points) + i : fan[0];
      pieces.add(fan, i);
    }
  }
  return pieces;
}

/// A cell that shares all its faces would be taken for convex.
PieceMesh<3> cellsOf(const Sketch<3>& sketch, int cellCount, double resolution,
                     const Execution& execution) {
  return cellsOf(meshOfFaces(sketch, false), cellCount, resolution, execution);
}

template <int D>
PieceMesh<D> simplicesOf(const Sketch<D>& sketch, int cellCount, double resolution,
                         const Execution& execution) {
  return simplicesOf(meshOfFaces(sketch, D == 3), cellCount, resolution, execution);
}

template <int D>
std::vector<int> firstSidesIn(const Sketch<D>& sketch) {
  std::vector<int> sides;
  for (int k = 0; k < sketch.size(); ++k) {
    if (sketch.rivals[k].cell < 0 ||
        isEarlierCopy<D>({sketch.owners[k], Shift<D>::Zero()}, sketch.rivals[k])) {
      sides.push_back(k);
    }
  }
  std::stable_sort(sides.begin(), sides.end(),
                   [&](int a, int b) { return sketch.owners[a] < sketch.owners[b]; });
  return sides;
}

template <int D>
PieceMesh<D> sharedFacesOf(const Sketch<D>& sketch, const std::vector<int>& sides) {
  PieceMesh<D> mesh;
  mesh.kind = D == 2 ? PieceMesh<D>::Kind::Lines : PieceMesh<D>::Kind::Polygons;
  mesh.points = sketch.points;
  for (const int side : sides) {
    mesh.add(sketch.faces[side], sketch.owners[side]);
    mesh.beyond.push_back(sketch.rivals[side].cell);
  }
  return mesh;
}

template <int D>
void scaleToTheWhole(std::vector<CellMoments<D>>& parts, const CellMoments<D>& whole) {
  for (const auto quantity :
       {&CellMoments<D>::volume, &CellMoments<D>::mass, &CellMoments<D>::transport}) {
    double sum = 0;
    for (const CellMoments<D>& part : parts) {
      sum += part.*quantity;
    }
    for (CellMoments<D>& part : parts) {
      part.*quantity = whole.*quantity * (sum > 0 ? part.*quantity / sum : 1.0 / count(parts));
    }
  }
}

template <int D>
PieceMesh<D> dualOf(const Sketch<D>& sketch, const SiteTree<D>& sites, const Metric& metric) {
  PieceMesh<D> dual;
  dual.kind = D == 2 ? PieceMesh<D>::Kind::Triangles : PieceMesh<D>::Kind::Tetrahedra;
  std::map<std::pair<int, std::vector<double>>, int> ids;
  // On the globe, a simplex across the seam has copies of its generators beside its first.
  const auto idOf = [&](const Copy<D>& copy, int owner) {
    Vector<D> place = sites.placeOf(copy);
    place[0] -=
        metric.isOnGlobe() ? 360 * std::round((place[0] - sites[owner].position[0]) / 360) : 0;
    const auto [found, isNew] = ids.emplace(
        std::pair(copy.cell, std::vector<double>(place.begin(), place.end())), count(ids));
    if (isNew) {
      dual.points.push_back(place);
      dual.generatorsOfPoints.push_back(copy.cell);
    }
    return found->second;
  };
  // For each cell and each of its points, the later sites that meet there.
  std::map<std::pair<int, int>, std::set<int>> meetings;
  for (const int k : firstSidesIn(sketch)) {
    for (int corner = 0; corner < sketch.faces[k].size() && sketch.rivals[k].cell >= 0; ++corner) {
      meetings[{sketch.owners[k], sketch.faces[k][corner]}].insert(
          idOf(sketch.rivals[k], sketch.owners[k]));
    }
  }
  std::set<std::pair<int, std::set<int>>> simplices;
  for (const auto& [where, others] : meetings) {
    if (count(others) == D) {
      simplices.emplace(where.first, others);
    }
  }
  for (const auto& [owner, others] : simplices) {
    std::array<int, D + 1> simplex{idOf({owner, Shift<D>::Zero()}, owner)};
    std::copy(others.begin(), others.end(), simplex.begin() + 1);
    Corners<D, D + 1> corners;
    std::transform(simplex.begin(), simplex.end(), corners.begin(),
                   [&](int id) { return dual.points[id]; });
    if (measureOf<D, D + 1>(corners) < 0) {
      std::swap(simplex[0], simplex[1]);
    }
    dual.add(simplex, owner);
  }
  return dual;
}

POWERCELLS_INSTANTIATE(simplicesOf);
POWERCELLS_INSTANTIATE(firstSidesIn);
POWERCELLS_INSTANTIATE(sharedFacesOf);
POWERCELLS_INSTANTIATE(scaleToTheWhole);
POWERCELLS_INSTANTIATE(dualOf);

} // namespace powercells
