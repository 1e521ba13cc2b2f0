#pragma once

#include "support/Vector.h"

#include <algorithm>
#include <array>
#include <vector>

namespace powercells {

template <int D, int K>
using Corners = std::array<Vector<D>, std::size_t{K}>;

/// A piece of a boundary: a segment with the inside on its left, or a triangle that runs
/// anticlockwise as seen from outside.
template <int D>
using Facet = Corners<D, D>;

/// From one point to another, by their indices.
using Edge = std::array<int, 2>;

/// Segments, triangles or tetrahedra, of K corners each.
template <int D, int K>
struct SimplexMesh {
  std::vector<Vector<D>> points;
  std::vector<std::array<int, std::size_t{K}>> simplices;

  int size() const { return count(simplices); }

  Corners<D, K> cornersOf(int simplex) const {
    Corners<D, K> corners;
    for (int k = 0; k < K; ++k) {
      corners[k] = points[simplices[simplex][k]];
    }
    return corners;
  }

  Box<D> boundsOf(int simplex) const {
    Box<D> box;
    for (const int point : simplices[simplex]) {
      box.extend(points[point]);
    }
    return box;
  }

  /// Point k becomes point indices[k].
  void renumber(const std::vector<int>& indices) {
    for (auto& simplex : simplices) {
      for (int& point : simplex) {
        point = indices[point];
      }
    }
  }

  Box<D> bounds() const {
    Box<D> box;
    for (int simplex = 0; simplex < size(); ++simplex) {
      box.extend(boundsOf(simplex));
    }
    return box;
  }
};

/// With a function that is linear on each simplex, and may jump between them.
template <int D, int K>
struct ValuedMesh : SimplexMesh<D, K> {
  using Values = std::array<double, std::size_t{K}>;
  /// At the corners of each.
  std::vector<Values> values;

  double meanOn(int simplex) const { return Vector<K>(values[simplex].data()).mean(); }
};

template <int D>
using Facets = SimplexMesh<D, D>;

inline double crossOf(const Vector<2>& a, const Vector<2>& b) {
  return a.x() * b.y() - a.y() * b.x();
}

/// It points outward, and its length is the facet's size.
inline Vector<2> areaVectorOf(const Facet<2>& facet) {
  return {facet[1].y() - facet[0].y(), facet[0].x() - facet[1].x()};
}

inline Vector<3> areaVectorOf(const Facet<3>& facet) {
  return (facet[1] - facet[0]).cross(facet[2] - facet[0]) / 2;
}

/// Of the simplex between a point and a facet. Positive if the point is on the inside.
template <int D>
double coneVolume(const Vector<D>& apex, const Facet<D>& facet) {
  return areaVectorOf(facet).dot(facet[0] - apex) / D;
}

/// A length, an area or a volume. It has a sign if the simplex is a solid one.
template <int D, int K>
double measureOf(const Corners<D, K>& corners) {
  if constexpr (K == D + 1) {
    Facet<D> base;
    std::copy_n(corners.begin() + 1, D, base.begin());
    return coneVolume<D>(corners[0], base);
  } else if constexpr (K == 2) {
    return (corners[1] - corners[0]).norm();
  } else {
    return areaVectorOf(corners).norm();
  }
}

template <int D, int K>
Vector<D> centreOf(const Corners<D, K>& corners) {
  Vector<D> sum = Vector<D>::Zero();
  for (const Vector<D>& corner : corners) {
    sum += corner - corners[0];
  }
  return corners[0] + sum / K;
}

template <int D, int K>
Corners<D, K> relativeTo(const Vector<D>& origin, Corners<D, K> corners) {
  for (Vector<D>& corner : corners) {
    corner -= origin;
  }
  return corners;
}

/// An order of points that does not depend on how they are numbered.
template <int D>
bool comesFirst(const Vector<D>& a, const Vector<D>& b) {
  return std::lexicographical_compare(a.data(), a.data() + D, b.data(), b.data() + D);
}

} // namespace powercells
