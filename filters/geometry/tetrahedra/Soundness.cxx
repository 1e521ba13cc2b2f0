#include "geometry/tetrahedra/Soundness.h"

#include "geometry/ThinShapes.h"

namespace powercells {

Soundness::Soundness(const Corners<3, 4>& corners) {
  double least = infinity;
  for (int k = 0; k < 4; ++k) {
    double product = 1;
    for (int other = 1; other < 4; ++other) {
      product *= (corners[k ^ other] - corners[k]).lpNorm<1>();
    }
    if (product < least) {
      least = product;
      corner = k;
    }
  }
  const Vector<3> a = corners[corner ^ 1] - corners[corner];
  const Vector<3> b = corners[corner ^ 2] - corners[corner];
  const Vector<3> c = corners[corner ^ 3] - corners[corner];
  const Vector<3> ab = a.cross(b);
  const Vector<3> bc = b.cross(c);
  const Vector<3> ca = c.cross(a);
  determinant = ab.dot(c);
  const Vector<3> u = a.cwiseAbs();
  const Vector<3> v = b.cwiseAbs();
  const Vector<3> terms(u[1] * v[2] + u[2] * v[1], u[2] * v[0] + u[0] * v[2],
                        u[0] * v[1] + u[1] * v[0]);
  error = 4 * epsilon * terms.dot(c.cwiseAbs());
  if (std::abs(determinant) <= error) {
    const Facet<3> face{corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3]};
    determinant = 6 * accurateMomentsOfCone(corners[corner], face).mass;
    determinant = std::abs(determinant) > 64 * epsilon * error ? determinant : 0;
  }
  base = std::sqrt(std::max(
      {ab.squaredNorm(), bc.squaredNorm(), ca.squaredNorm(), (ab + bc + ca).squaredNorm()}));
}

bool isPlainlySound(const Corners<3, 4>& corners, double leastHeight) {
  const Vector<3> a = corners[1] - corners[0];
  const Vector<3> b = corners[2] - corners[0];
  const Vector<3> c = corners[3] - corners[0];
  const double size = a.lpNorm<1>() + b.lpNorm<1>() + c.lpNorm<1>();
  return a.cross(b).dot(c) > size * size * (leastHeight + 1e-12 * size);
}

std::array<int, 4> inBestOrder(const SimplexMesh<3, 4>& mesh, int tetrahedron) {
  const std::array<int, 4>& given = mesh.simplices[tetrahedron];
  const Corners<3, 4> corners = mesh.cornersOf(tetrahedron);
  if (isPlainlySound(corners, 0)) {
    return given;
  }
  const int best = Soundness(corners).corner;
  for (int k = 0; k < 12; ++k) {
    const int first = best ^ (k / 3);
    std::array<int, 4> ids{given[first], given[first ^ 1], given[first ^ 2], given[first ^ 3]};
    std::rotate(ids.begin() + 1, ids.begin() + 1 + k % 3, ids.end());
    const auto spoke = [&](int to) -> Vector<3> {
      return mesh.points[ids[to]] - mesh.points[ids[0]];
    };
    if (spoke(1).cross(spoke(2)).dot(spoke(3)) > 0) {
      return ids;
    }
  }
  return given;
}

} // namespace powercells
