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
  faceCount_ = vertexCount_ = 0;
  if (diagram_.isEmpty(cell)) {
    return *this;
  }
  const int site = diagram_.siteOf(cell);
  const int first = diagram_.triangulation().simplexAt(site);
  if (cell + 2 < diagram_.cellCount()) {
    const int ahead = std::max(diagram_.triangulation().simplexAt(site + 2), 0);
    prefetch(&diagram_.triangulation().simplices()[ahead]);
  }
  while (corners_.empty() || !(D == 2 ? walkRoundSite(site, first) : walkRoundEdges(site, first))) {
    corners_.resize(2 * corners_.size() + 256);
    vertices_.resize(D == 2 ? 0 : corners_.size());
    faces_.resize(corners_.size() + 2);
    starts_.resize(corners_.size() + 2);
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
    if (size + 1 == count(corners_)) {
      return false;
    }
    const Simplex<D>& simplex = simplices[current];
    const auto& others = facetCorners<D>[simplex.cornerOf(site)];
    corners_[size] = current;
    faces_[size] = {simplex.sites[others[1]], &corners_[size], 2};
    ++size;
    current = simplex.across[others[0]].simplex();
  } while (current != first);
  corners_[size] = first;
  faceCount_ = vertexCount_ = size;
  return true;
}

/// Each walk round an edge passes the neighbours next to that one, whose edges are walked later.
template <int D>
bool CellFaces<D>::walkRoundEdges(int site, int first) {
  const Simplex<D>* simplices = diagram_.triangulation().simplices().data();
  lastVisitOf_.resize(diagram_.sites().size());
  const int visit = ++visitCount_;
  int* const lastVisitOf = lastVisitOf_.data();
  Start* nextStart = starts_.data();
  int* next = corners_.data();
  int* nextVertex = vertices_.data();
  int* const last = next + corners_.size();
  // Without a branch, which would be unpredictable. The entry after the last is scratch.
  const auto discover = [&](int neighbour, int simplex) {
    *nextStart = {neighbour, simplex};
    nextStart += static_cast<int>(std::exchange(lastVisitOf[neighbour], visit) != visit);
  };
  discover(simplices[first].sites[(simplices[first].cornerOf(site) + 1) % (D + 1)], first);
  Face* face = faces_.data();
  for (const Start* start = starts_.data(); start != nextStart; ++start) {
    const auto [neighbour, opening] = *start;
    const Simplex<D>* simplex = simplices + opening;
    const int own = simplex->cornerOf(site);
    const int other = simplex->cornerOf(neighbour);
    int exit = thirdCorner[own][other];
    int passed = simplex->sites[exit];
    int ahead = simplex->sites[own ^ other ^ exit];
    int* const corners = next;
    for (int current = opening;;) {
      if (next == last) {
        return false;
      }
      *next++ = current;
      // A vertex is on three faces, and that with the lowest neighbour lists it.
      *nextVertex = current;
      nextVertex += static_cast<int>(neighbour < std::min(passed, ahead));
      discover(passed, current);
      const FacetLink link = simplex->across[exit];
      current = link.simplex();
      if (current == opening) {
        break;
      }
      simplex = simplices + current;
      // The walk would otherwise wait for one simplex after another.
      for (const FacetLink beyond : simplex->across) {
        prefetch(simplices + std::max(beyond.simplex(), 0));
      }
      passed = std::exchange(ahead, simplex->sites[link.corner()]);
      exit = simplex->cornerOf(passed);
    }
    *face++ = {neighbour, corners, static_cast<int>(next - corners)};
  }
  faceCount_ = static_cast<int>(face - faces_.data());
  vertexCount_ = static_cast<int>(nextVertex - vertices_.data());
  return true;
}

template class CellFaces<2>;
template class CellFaces<3>;

} // namespace powercells
