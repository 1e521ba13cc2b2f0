#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace powercells {

/// Names one facet of one simplex: the one opposite the given corner.
class FacetLink {
public:
  FacetLink() = default;
  FacetLink(int simplex, int corner) : code_(4 * simplex + corner) {}

  static FacetLink none() { return {0, -1}; }

  bool exists() const { return code_ >= 0; }
  int simplex() const { return code_ >> 2; }
  int corner() const { return code_ & 3; }

  static constexpr int maximumSimplices = 1 << 29;

private:
  int code_;
};

/// A positively oriented triangle or tetrahedron.
template <int D>
struct Simplex {
  std::array<int, D + 1> sites;
  /// The neighbour's side of the facet opposite each corner.
  std::array<FacetLink, D + 1> across;

  /// A removed simplex keeps its place in the array until another takes it.
  bool isRemoved() const { return sites[0] < 0; }
  void toggleRemoved() { sites[0] = ~sites[0]; }
  int siteEvenIfRemoved(int corner) const {
    return sites[corner] ^ -static_cast<int>(sites[corner] < 0);
  }

  /// The site must be one of the corners.
  int cornerOf(int site) const {
    int corner = 0;
    for (int k = 1; k <= D; ++k) {
      corner += sites[k] == site ? k : 0;
    }
    return corner;
  }
};

/// The corners of the facet opposite each corner, so ordered that the corner followed by its facet
/// keeps the orientation of the simplex.
template <int D>
inline constexpr std::array<std::array<int, D>, D + 1> facetCorners{};
template <>
inline constexpr std::array<std::array<int, 2>, 3> facetCorners<2>{{{1, 2}, {2, 0}, {0, 1}}};
template <>
inline constexpr std::array<std::array<int, 3>, 4> facetCorners<3>{
    {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};

/// The corner with the highest site. Walls come first among the sites, so it is a point if any is.
template <int D>
int highestCorner(const std::array<int, D + 1>& sites) {
  return static_cast<int>(std::max_element(sites.begin(), sites.end()) - sites.begin());
}

/// The sites of the facet opposite a corner, in the order of facetCorners.
template <int D>
std::array<int, D> facetOf(const std::array<int, D + 1>& sites, int corner) {
  std::array<int, D> facet{};
  for (int k = 0; k < D; ++k) {
    facet[k] = sites[facetCorners<D>[corner][k]];
  }
  return facet;
}

/// Links the facets that have the same key. Each key must come twice.
template <int D, typename Key>
void linkEqualKeys(std::vector<std::pair<Key, FacetLink>> facets, Simplex<D>* simplices) {
  std::sort(facets.begin(), facets.end(), [](auto& a, auto& b) { return a.first < b.first; });
  for (std::size_t n = 0; n < facets.size(); ++n) {
    const FacetLink link = facets[n].second;
    simplices[link.simplex()].across[link.corner()] = facets[n ^ 1U].second;
  }
}

} // namespace powercells
