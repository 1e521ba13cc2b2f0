#include "results/SmallFaces.h"

namespace powercells {
namespace {

/// In a shape, a face comes in pieces.
template <int D>
std::vector<Interface<D>> wholeFacesOf(const PieceMesh<D>& pieces) {
  std::map<std::pair<int, int>, double> areas;
  for (int piece = 0; piece < pieces.size(); ++piece) {
    areas[{pieces.generators[piece], pieces.beyond[piece]}] += pieces.areas[piece];
  }
  std::vector<Interface<D>> faces;
  faces.reserve(areas.size());
  for (const auto& [sides, area] : areas) {
    faces.push_back({sides.first, sides.second, 0, Vector<D>::Zero(), Vector<D>::Zero(), area});
  }
  return faces;
}

template <int D>
void keepFacePieces(PieceMesh<D>& pieces, const std::vector<int>& kept) {
  Loops loops;
  for (const int piece : kept) {
    loops.add(pieces.loops[piece]);
  }
  pieces.loops = std::move(loops);
  keepOnly(pieces.generators, kept);
  keepOnly(pieces.beyond, kept);
  keepOnly(pieces.areas, kept);
  keepOnly(pieces.masses, kept);
}

} // namespace

template <int D>
SmallFaces<D>::SmallFaces(const Tessellation<D>& faces, double leastArea, double resolution)
    : neighbourCounts_(faces.state.size()), resolution_(resolution) {
  const std::vector<Interface<D>> joined =
      faces.pieces ? wholeFacesOf(*faces.pieces) : std::vector<Interface<D>>();
  for (const Interface<D>& face : faces.pieces ? joined : faces.faces.faces) {
    if (face.area < leastArea) {
      small_.emplace(std::pair(face.generator, face.neighbour), face.step);
    } else if (face.neighbour >= 0) {
      ++neighbourCounts_[face.generator];
      if (face.neighbour < count(neighbourCounts_)) {
        ++neighbourCounts_[face.neighbour];
      }
    }
  }
}

/// It has already left out the faces that are below the resolution.
template <int D>
void SmallFaces<D>::discount(Tessellation<D>& diagram) const {
  for (int i = 0; i < std::min(count(neighbourCounts_), diagram.state.size()); ++i) {
    diagram.neighbourCounts[i] = std::min(diagram.neighbourCounts[i], neighbourCounts_[i]);
  }
}

template <int D>
bool SmallFaces<D>::has(int own, int beyond, const Vector<D>& step) const {
  const auto hasFrom = [&](int first, int second, const Vector<D>& along) {
    const auto [begin, end] = small_.equal_range({first, second});
    return std::any_of(
        begin, end, [&](const auto& face) { return (face.second - along).norm() <= resolution_; });
  };
  return hasFrom(own, beyond, step) || hasFrom(beyond, own, -step);
}

template <int D>
void SmallFaces<D>::removeFrom(Tessellation<D>& faces,
                               const std::function<int(int)>& generatorOf) const {
  std::vector<int> kept;
  if (faces.pieces) {
    for (int k = 0; k < faces.pieces->size(); ++k) {
      const int beyond = faces.pieces->beyond[k];
      if (!has(generatorOf(faces.pieces->generators[k]), beyond < 0 ? beyond : generatorOf(beyond),
               Vector<D>::Zero())) {
        kept.push_back(k);
      }
    }
    keepFacePieces(*faces.pieces, kept);
    return;
  }
  for (int k = 0; k < count(faces.faces.faces); ++k) {
    const Interface<D>& face = faces.faces.faces[k];
    if (!has(generatorOf(face.generator),
             face.neighbour < 0 ? face.neighbour : generatorOf(face.neighbour), face.step)) {
      kept.push_back(k);
    }
  }
  keepOnly(faces.faces.faces, kept);
  keepOnly(faces.faces.masses, kept);
}

template class SmallFaces<2>;
template class SmallFaces<3>;

} // namespace powercells
