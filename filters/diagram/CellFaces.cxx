#include "diagram/CellFaces.h"

namespace powercells {
namespace {

/// For two corners of a tetrahedron, the third in an order that keeps its orientation.
constexpr std::array<std::array<int, 4>, 4> thirdCorner{
    {{-1, 2, 3, 1}, {3, -1, 0, 2}, {1, 3, -1, 0}, {2, 0, 1, -1}}};

} // namespace

template <int D>
const std::vector<Face>& CellFaces<D>::of(const PowerDiagram<D>& diagram, int cell) {
  faces_.clear();
  vertices_.clear();
  if (diagram.isEmpty(cell)) {
    return faces_;
  }
  const int site = diagram.siteOf(cell);
  const int first = diagram.triangulation().simplexAt(site);
  const Simplices<D>& simplices = diagram.triangulation().simplices();
  if constexpr (D == 2) {
    walkRoundSite(simplices, site, first);
  } else {
    starts_.clear();
    faceOfSite_.resize(diagram.sites().size());
    discover(simplices[first].sites[(simplices[first].cornerOf(site) + 1) % 4], first);
    for (int face = 0; face < count(faces_); ++face) {
      walkRoundEdge(simplices, site, face);
    }
  }
  const int* next = vertices_.data();
  for (Face& face : faces_) {
    face.vertices = next;
    next += D == 2 ? 1 : face.size;
  }
  return faces_;
}

template <int D>
void CellFaces<D>::walkRoundSite(const Simplices<D>& simplices, int site, int first) {
  int current = first;
  do {
    const Simplex<D>& simplex = simplices[current];
    const auto& others = facetCorners<D>[simplex.cornerOf(site)];
    vertices_.push_back(current);
    faces_.push_back({simplex.sites[others[1]], nullptr, 2});
    current = simplex.across[others[0]].simplex();
  } while (current != first);
  vertices_.push_back(first);
}

template <int D>
void CellFaces<D>::walkRoundEdge(const Simplices<D>& simplices, int site, int face) {
  const int neighbour = faces_[face].neighbour;
  const int first = starts_[face];
  const int before = count(vertices_);
  int current = first;
  do {
    const Simplex<D>& simplex = simplices[current];
    const int behind = thirdCorner[simplex.cornerOf(site)][simplex.cornerOf(neighbour)];
    vertices_.push_back(current);
    discover(simplex.sites[behind], current);
    current = simplex.across[behind].simplex();
  } while (current != first);
  faces_[face].size = count(vertices_) - before;
}

template <int D>
void CellFaces<D>::discover(int neighbour, int simplex) {
  int& face = faceOfSite_[neighbour];
  if (face >= count(faces_) || faces_[face].neighbour != neighbour) {
    face = count(faces_);
    faces_.push_back({neighbour, nullptr, 0});
    starts_.push_back(simplex);
  }
}

template class CellFaces<2>;
template class CellFaces<3>;

} // namespace powercells
