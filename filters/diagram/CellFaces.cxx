#include "diagram/CellFaces.h"

#include "support/Compiler.h"

namespace powercells {
namespace {

/// For two corners of a tetrahedron, the third in an order that keeps its orientation.
constexpr std::array<std::array<int, 4>, 4> thirdCorner{
    {{-1, 2, 3, 1}, {3, -1, 0, 2}, {1, 3, -1, 0}, {2, 0, 1, -1}}};

} // namespace

template <int D>
const CellFaces<D>& CellFaces<D>::of(int cell) {
  cell_ = cell;
  faceCount_ = 0;
  if (diagram_.isEmpty(cell)) {
    return *this;
  }
  const int site = diagram_.siteOf(cell);
  const int first = diagram_.triangulation().simplexAt(site);
  if (cell + 2 < diagram_.cellCount()) {
    const int ahead = std::max(diagram_.triangulation().simplexAt(site + 2), 0);
    prefetch(&diagram_.triangulation().simplices()[ahead]);
  }
  while (vertices_.empty() ||
         !(D == 2 ? walkRoundSite(site, first) : walkRoundEdges(site, first))) {
    vertices_.resize(2 * vertices_.size() + 256);
    faces_.resize(vertices_.size() + 2);
    starts_.resize(vertices_.size() + 2);
  }
  // A vertex lies by one of its simplex's points, which are all neighbours.
  isNearASeam_ = false;
  if (diagram_.triangulation().torus().repeats()) {
    for (const Face& face : *this) {
      isNearASeam_ |=
          !diagram_.sites().isWall(face.neighbour) && diagram_.isAcrossASeam(cell, face.neighbour);
    }
  }
  return *this;
}

template <int D>
bool CellFaces<D>::walkRoundSite(int site, int first) {
  const Simplex<D>* simplices = diagram_.triangulation().simplices().data();
  int size = 0;
  int current = first;
  do {
    if (size + 1 == count(vertices_)) {
      return false;
    }
    const Simplex<D>& simplex = simplices[current];
    const auto& others = facetCorners<D>[simplex.cornerOf(site)];
    vertices_[size] = current;
    faces_[size] = {simplex.sites[others[1]], &vertices_[size], 2};
    ++size;
    current = simplex.across[others[0]].simplex();
  } while (current != first);
  vertices_[size] = first;
  faceCount_ = size;
  return true;
}

/// Each walk round an edge passes the neighbours next to that one, whose edges are walked later.
template <int D>
bool CellFaces<D>::walkRoundEdges(int site, int first) {
  const Simplex<D>* simplices = diagram_.triangulation().simplices().data();
  const Vector<D>* positions = &diagram_.vertices()[0];
  lastVisitOf_.resize(diagram_.sites().size());
  const int visit = ++visitCount_;
  int* const lastVisitOf = lastVisitOf_.data();
  int* const starts = starts_.data();
  Face* const faces = faces_.data();
  int* next = vertices_.data();
  int* const last = next + vertices_.size();
  int faceCount = 0;
  // Without a branch, which would be unpredictable. The entry after the last is scratch.
  const auto discover = [&](int neighbour, int simplex) {
    faces[faceCount].neighbour = neighbour;
    starts[faceCount] = simplex;
    faceCount += static_cast<int>(std::exchange(lastVisitOf[neighbour], visit) != visit);
  };
  discover(simplices[first].sites[(simplices[first].cornerOf(site) + 1) % (D + 1)], first);
  for (int face = 0; face < faceCount; ++face) {
    const int start = starts[face];
    int current = start;
    const int behind = thirdCorner[simplices[start].cornerOf(site)]
                                  [simplices[start].cornerOf(faces[face].neighbour)];
    // Cancelling three known sites from the exclusive or of all four leaves the fourth.
    const int edge = site ^ faces[face].neighbour;
    int passed = simplices[start].sites[behind];
    faces[face].vertices = next;
    do {
      if (next == last) {
        return false;
      }
      const Simplex<D>& simplex = simplices[current];
      *next++ = current;
      // The walk would otherwise wait for one simplex after another.
      prefetch(positions + current);
      for (const FacetLink link : simplex.across) {
        prefetch(simplices + std::max(link.simplex(), 0));
      }
      discover(passed, current);
      const int ahead =
          edge ^ passed ^ simplex.sites[0] ^ simplex.sites[1] ^ simplex.sites[2] ^ simplex.sites[D];
      current = simplex.across[simplex.cornerOf(passed)].simplex();
      passed = ahead;
    } while (current != start);
    faces[face].size = static_cast<int>(next - faces[face].vertices);
  }
  faceCount_ = faceCount;
  return true;
}

template class CellFaces<2>;
template class CellFaces<3>;

} // namespace powercells
