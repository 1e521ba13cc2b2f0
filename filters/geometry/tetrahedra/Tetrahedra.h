#pragma once

#include "geometry/SimplexMesh.h"

namespace powercells {

/// Tetrahedra that fill cells. Some may be flat or turned over, but with their signs they add up to
/// the cells, and their inner faces cancel.
struct Tetrahedra : SimplexMesh<3, 4> {
  /// For each.
  std::vector<int> generators;

  /// One that repeats a point is left out, since its faces cancel each other.
  void add(const std::array<int, 4>& ids, int generator) {
    const auto [a, b, c, d] = ids;
    if (a != b && a != c && a != d && b != c && b != d && c != d) {
      simplices.push_back(ids);
      generators.push_back(generator);
    }
  }
};

template <typename Ids>
bool hasPoint(const Ids& ids, int point) {
  return std::find(ids.begin(), ids.end(), point) != ids.end();
}

/// The face opposite a corner, wound outward.
inline std::array<int, 3> faceOpposite(int corner, const std::array<int, 4>& ids) {
  return {ids[corner ^ 1], ids[corner ^ 2], ids[corner ^ 3]};
}

/// Sorts the corners of a simplex. Returns −1 if that turned it over, and else 1.
template <std::size_t K>
int sortWithSign(std::array<int, K>& ids) {
  int sign = 1;
  for (std::size_t end = 1; end < K; ++end) {
    for (std::size_t k = end; k > 0 && ids[k] < ids[k - 1]; --k) {
      std::swap(ids[k], ids[k - 1]);
      sign = -sign;
    }
  }
  return sign;
}

} // namespace powercells
