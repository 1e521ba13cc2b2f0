#include "problem/mesh/MeshShape.h"

#include "geometry/Clipping.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "problem/values/DensityValues.h"
#include "shape/Surface.h"
#include "shape/mending/Enclosure.h"
#include "support/Error.h"

#include <iomanip>

namespace powercells {
namespace {

/// Cells that are split into triangles in different ways, as by two processes, leave both sides of
/// the face between them. This keeps only what bounds the solid.
ValuedMesh<3, 3> outerSkinOf(ValuedMesh<3, 3> sides, const Execution& execution) {
  const auto areaOf = [&](const Facets<3>& facets) {
    return execution.sum(facets.size(), 1 << 14,
                         [&](int k) { return measureOf<3, 3>(facets.cornersOf(k)); });
  };
  ValuedMesh<3, 3> skin{Enclosure<3>::of({sides, {}}, 0, execution).boundary, {}};
  if (skin.size() == 0 || areaOf(skin) > (1 - 1e-9) * areaOf(sides)) {
    return sides;
  }
  const Surface given(sides, execution);
  for (int k = 0; k < skin.size(); ++k) {
    const Facet<3> at = skin.cornersOf(k);
    const int facet = given.tree().nearestTo(centreOf<3, 3>(at)).facet;
    skin.values.push_back({given.densityAt(facet, at[0]), given.densityAt(facet, at[1]),
                           given.densityAt(facet, at[2])});
  }
  return skin;
}

/// The sides of some solid simplices that only one of them has.
template <int D>
Soup<D> sidesOf(const std::vector<std::array<int, D + 1>>& simplices,
                std::vector<Vector<D>> points) {
  Soup<D> soup;
  soup.points = std::move(points);
  for (const std::array<int, D + 1>& simplex : simplices) {
    for (int corner = 0; corner <= D; ++corner) {
      soup.add(facetOf<D>(simplex, corner), -1);
    }
  }
  soup.cancelPairs();
  return soup;
}

template <int D>
std::vector<Vector<D>> inFrame(const std::vector<Point>& points, const Frame& frame) {
  std::vector<Vector<D>> local(points.size());
  std::transform(points.begin(), points.end(), local.begin(),
                 [&](const Point& point) -> Vector<D> { return frame.toLocal(point).head<D>(); });
  return local;
}

} // namespace

template <int D>
std::string MeshShape::placeOf(const Vector<D>& point) const {
  const Point world = frame_.toWorld<D>(point);
  return text(std::setprecision(8), '(', world.x(), ", ", world.y(), ", ", world.z(), ')');
}

template <int D>
Soup<D> MeshShape::soupOfAll(Soup<D> own) const {
  struct Item {
    Facet<D> corners;
    int part;
  };
  const Ranks& ranks = execution_.ranks();
  if (ranks.size() == 1) {
    return own;
  }
  std::vector<Item> items(own.size());
  for (int facet = 0; facet < own.size(); ++facet) {
    items[facet] = {own.cornersOf(facet),
                    own.parts[facet] < 0 ? -1 : own.parts[facet] * ranks.size() + ranks.own()};
  }
  Soup<D> all;
  for (const auto& [corners, part] : ranks.gather(std::move(items))) {
    typename Soup<D>::Indices indices{};
    std::iota(indices.begin(), indices.end(), count(all.points));
    all.points.insert(all.points.end(), corners.begin(), corners.end());
    all.add(indices, part);
  }
  return all;
}

template <int D>
std::optional<Solid<D>> MeshShape::enclosedBy(Soup<D> soup) const {
  const Box<D> bounds = soup.bounds();
  // Two places of single precision, unless that is coarse for the shape.
  const double rounding =
      soup.size() == 0
          ? 0
          : std::min(0x1p-22 * (frame_.offset().norm() +
                                bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).norm()),
                     1e-4 * bounds.sizes().norm());
  Enclosure<D> found = Enclosure<D>::of(std::move(soup), rounding, execution_);
  const char* measure = D == 2 ? "length" : "area";
  if (found.boundary.size() == 0) {
    if (D == 3 && found.holes.size > 0 && found.holes.size < 0.2 * found.size) {
      warnings_.push_back(text("The surface of ", name_, " has ", found.holes.count, " holes with ",
                               std::lround(100 * found.holes.size / found.size),
                               "% of its area, too much to cap, so the surface itself is divided. "
                               "Close them to fill it, or set `DomainMode` to Surface."));
    }
    return std::nullopt;
  }
  if (found.holes.count > 0) {
    warnings_.push_back(text("The boundary of ", name_, " has ", found.holes.count,
                             found.holes.count == 1 ? " hole" : " holes", ", with the ", measure,
                             ' ', found.holes.size, " of ", found.size,
                             " in all. Each is capped. To choose how, close it yourself first."));
  }
  if (found.partitions.count > 0) {
    warnings_.push_back(text("The boundary of ", name_, " has ", found.partitions.count,
                             " single walls or fins, with the ", measure, ' ',
                             found.partitions.size,
                             " in all. They enclose nothing, and are left out."));
  }
  Solid<D> solid(std::move(found.boundary), execution_);
  return solid.volume() > 0 ? std::optional(std::move(solid)) : std::nullopt;
}

/// Cells that overlap are their union, but a density would count twice there. And the sides of
/// cells that lie within others make a hole.
template <int D>
void MeshShape::checkIsFilledOnce(const Solid<D>& solid) const {
  const double size = execution_.ranks().sumOf(mesh_.size);
  if (std::abs(size - solid.volume()) <= 1e-5 * size) {
    return;
  }
  const std::vector<Vector<D>> insides = inFrame<D>(mesh_.insides, frame_);
  const auto outside = std::find_if(insides.begin(), insides.end(),
                                    [&](const Vector<D>& point) { return !solid.contains(point); });
  const std::vector<Vector<D>> places = execution_.ranks().gather(
      std::vector<Vector<D>>(outside, outside + (outside != insides.end() ? 1 : 0)));
  if (places.empty() && (mesh_.densityTitle.empty() || mesh_.mayOverlap)) {
    return;
  }
  throw InputError(
      "The cells of ", name_, " overlap", places.empty() ? "" : " near " + placeOf<D>(places[0]),
      ": their sizes sum to ", size, ", but their boundary encloses ", solid.volume(),
      ". Remove the cells that are there twice, or choose one block with Extract Block.");
}

template <int D>
std::optional<Solid<D>> MeshShape::solid() const {
  Soup<D> soup;
  soup.points = inFrame<D>(mesh_.triangles.points, frame_);
  if constexpr (D == 3) {
    soup.simplices = mesh_.triangles.simplices;
    soup.parts.assign(soup.size(), -1);
  } else if (mesh_.dimension == 2) {
    soup = sidesOf<D>(mesh_.triangles.simplices, std::move(soup.points));
  } else {
    soup.simplices = mesh_.segments;
    soup.parts = mesh_.lineOf;
  }
  std::optional<Solid<D>> found = enclosedBy(soupOfAll(std::move(soup)));
  if (!found && (D == 2 || mesh_.dimension == 3)) {
    throw InputError("The ", mesh_.dimension == 1 ? "lines" : "cells", " of ", name_,
                     " enclose no ", D == 2 ? "area" : "volume",
                     mesh_.dimension == 1 ? ". Close them, and give each border once, or set "
                                            "`DomainMode` to Input to use their points."
                                          : ". Give cells that are not flat, and each only once.");
  }
  if (mesh_.dimension == D) {
    checkIsFilledOnce(*found);
  }
  return found;
}

template <int D>
Solid<D> MeshShape::supportOf(const DensityMesh<D>& density) const {
  std::optional<Solid<D>> found =
      enclosedBy(soupOfAll(sidesOf<D>(density.simplices, density.points)));
  if (!found) {
    throw noMassError(mesh_.densityTitle, false);
  }
  return std::move(*found);
}

Solid<2> MeshShape::crossSection() const {
  const std::optional<Solid<3>> whole = solid<3>();
  if (!whole) {
    throw InputError("The surface of ", name_,
                     " encloses nothing, and is not flat. Give a closed or a flat shape.");
  }
  // A side that lies in the plane counts, whether the solid is above it or below.
  const double sign = whole->bounds().max().z() > 0 ? 1 : -1;
  Soup<2> soup;
  for (int facet = 0; facet < whole->boundary().size(); ++facet) {
    const Facet<3> at = whole->boundary().cornersOf(facet);
    const int first = count(soup.points);
    clipPolygon(
        3, true, [&](int k) { return sign * at[k].z(); }, [](int /*k*/) {},
        [&](int k, int next, double from, double to) {
          soup.points.emplace_back(crossingOf<3>(at[k], from, at[next], to).head<2>());
        });
    if (count(soup.points) > first) {
      soup.add({first, first + 1}, -1);
    }
  }
  std::optional<Solid<2>> section = enclosedBy(std::move(soup));
  if (!section) {
    throw InputError(name_, " encloses no area in the plane of the input. Move it, or check that "
                            "both have the same units.");
  }
  return std::move(*section);
}

ValuedMesh<3, 3> MeshShape::surface(bool onlyWithMass) const {
  struct Item {
    Facet<3> corners;
    std::array<double, 3> values;
  };
  std::vector<Item> items;
  for (int k = 0; k < mesh_.triangles.size(); ++k) {
    if (const Facet<3> at = mesh_.triangles.cornersOf(k);
        !onlyWithMass || mesh_.triangles.meanOn(k) > 0) {
      items.push_back({{frame_.toLocal(at[0]), frame_.toLocal(at[1]), frame_.toLocal(at[2])},
                       mesh_.triangles.values[k]});
    }
  }
  ValuedMesh<3, 3> all;
  for (const auto& [corners, values] : execution_.ranks().gather(std::move(items))) {
    const int first = count(all.points);
    all.points.insert(all.points.end(), corners.begin(), corners.end());
    all.simplices.push_back({first, first + 1, first + 2});
    all.values.push_back(values);
  }
  all.renumber(mergeEqualPoints(all.points));
  // Two processes' cells each have a face between them. A 2D cell that is there twice counts once.
  const std::vector<int> kept =
      mesh_.dimension == 3 ? unpairedAmong<3>(all) : distinctAmong<3>(all);
  keepOnly(all.simplices, kept);
  keepOnly(all.values, kept);
  if (mesh_.dimension == 3 && !onlyWithMass) {
    all = outerSkinOf(std::move(all), execution_);
  }
  const Patches patches = windAlike<3>(all);
  for (int k = 0; k < all.size(); ++k) {
    std::swap(all.values[k][0], all.values[k][patches.isAgainst[k] ? 1 : 0]);
  }
  return all;
}

template std::optional<Solid<2>> MeshShape::solid() const;
template std::optional<Solid<3>> MeshShape::solid() const;
template Solid<2> MeshShape::supportOf(const DensityMesh<2>&) const;
template Solid<3> MeshShape::supportOf(const DensityMesh<3>&) const;

} // namespace powercells
