#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "diagram/Moments.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

// The half-plane method (Bourne and Roper's Algorithm 2), as an independent check of the lifting.

namespace powercells::testing {

/// A convex body as a list of faces. In 2D it has one, its outline.
template <int D>
class ConvexBody {
public:
  using Loop = std::vector<Vector<D>>;

  explicit ConvexBody(const Box<D>& box) {
    for (int face = 0; face < (D == 2 ? 1 : 6); ++face) {
      faces_.emplace_back();
      for (const int square : {0, 1, 3, 2}) {
        const int bits = square | (face / 3) << 2;
        const int corner = (bits << (face % 3) | bits >> (3 - face % 3)) & 7;
        faces_.back().push_back(box.corner(static_cast<typename Box<D>::CornerType>(corner)));
      }
    }
  }

  bool isEmpty() const { return faces_.empty(); }

  void clip(const Wall<D>& wall) {
    // Heights within rounding of 0 count as 0, or a plane that only touches would add a face.
    const auto height = [&wall](const Vector<D>& point) {
      const double value = wall.normal.dot(point) - wall.offset;
      return std::abs(value) < 1e-14 ? 0 : value;
    };
    const auto any = [&](int sign) {
      return std::any_of(faces_.begin(), faces_.end(), [&](const Loop& face) {
        return std::any_of(face.begin(), face.end(), [&](auto& p) { return sign * height(p) > 0; });
      });
    };
    if (!any(1)) {
      return;
    }
    if (!any(-1)) {
      faces_.clear();
      return;
    }
    std::vector<Loop> kept;
    Loop cut;
    for (const Loop& face : faces_) {
      Loop loop;
      for (int k = 0, previous = count(face) - 1; k < count(face); previous = k++) {
        const double from = height(face[previous]);
        const double to = height(face[k]);
        if (from * to < 0) {
          loop.push_back(face[previous] + from / (from - to) * (face[k] - face[previous]));
          cut.push_back(loop.back());
        }
        if (to <= 0) {
          loop.push_back(face[k]);
        }
        if (to == 0) {
          cut.push_back(face[k]);
        }
      }
      if (loop.size() > 2) {
        kept.push_back(loop);
      }
    }
    if constexpr (D == 3) {
      kept.push_back(inOrderAround(wall.normal, cut));
    }
    faces_ = kept;
  }

  void clipTo(const Box<D>& box) {
    for (int axis = 0; axis < D; ++axis) {
      clip({Vector<D>::Unit(axis), box.max()[axis]});
      clip({-Vector<D>::Unit(axis), -box.min()[axis]});
    }
  }

  /// By a product of Gauss rules on each simplex, exact while the density has degree 3 at most.
  Moments<D> moments(const Vector<D>& about,
                     const std::function<double(const Vector<D>&)>& density) const {
    Moments<D> total;
    for (const Loop& face : faces_) {
      for (int k = 2; k < count(face); ++k) {
        addSimplex({face[0], face[k - 1], face[k], faces_[0][0]}, about, density, total);
      }
    }
    return total;
  }

private:
  static Loop inOrderAround(const Vector<D>& normal, Loop loop) {
    Vector<D> centre = Vector<D>::Zero();
    for (const Vector<D>& point : loop) {
      centre += point / count(loop);
    }
    const Vector<D> u = normal.unitOrthogonal();
    const Vector<D> v = normal.normalized().cross(u);
    const auto angle = [&](const Vector<D>& p) {
      return std::atan2(v.dot(p - centre), u.dot(p - centre));
    };
    std::sort(loop.begin(), loop.end(), [&](auto& a, auto& b) { return angle(a) < angle(b); });
    const auto coincide = [](auto& a, auto& b) { return (a - b).norm() < 1e-15; };
    loop.erase(std::unique(loop.begin(), loop.end(), coincide), loop.end());
    return loop;
  }

  static void addSimplex(const std::array<Vector<D>, 4>& corners, const Vector<D>& about,
                         const std::function<double(const Vector<D>&)>& density,
                         Moments<D>& total) {
    const std::array nodes{-0.8611363115940526, -0.3399810435848563, 0.3399810435848563,
                           0.8611363115940526};
    const std::array weights{0.3478548451374538, 0.6521451548625461, 0.6521451548625461,
                             0.3478548451374538};
    Eigen::Matrix<double, D, D> edges;
    for (int k = 0; k < D; ++k) {
      edges.col(k) = corners[k + 1] - corners[0];
    }
    const double scale = std::abs(edges.determinant());
    for (int code = 0; code < 1 << (2 * D) && scale > 0; ++code) {
      Vector<D> point = corners[0];
      double weight = scale;
      double left = 1;
      for (int k = 0; k < D; ++k) {
        const int node = code >> (2 * k) & 3;
        weight *= left * weights[node] / 2;
        point += left * (1 + nodes[node]) / 2 * edges.col(k);
        left *= (1 - nodes[node]) / 2;
      }
      total +=
          Moments<D>{1, point - about, (point - about).squaredNorm()} * (weight * density(point));
    }
  }

  std::vector<Loop> faces_;
};

/// Calls visit(offset) for 0, and for each neighbouring period of a domain.
template <int D, typename Visit>
void forEachPeriod(const Domain<D>& domain, const Visit& visit) {
  for (int code = 0; code < (D == 2 ? 9 : 27); ++code) {
    Vector<D> offset;
    bool exists = true;
    for (int axis = 0, digits = code; axis < D; ++axis, digits /= 3) {
      offset[axis] = ((digits + 1) % 3 - 1) * domain.bounds().sizes()[axis];
      exists = exists && (offset[axis] == 0 || domain.periodic()[axis]);
    }
    if (exists) {
      visit(offset);
    }
  }
}

/// A generator's cell, around its wrapped position.
template <int D>
ConvexBody<D> halfPlaneCell(const Domain<D>& domain, const Generators<D>& generators, int i) {
  ConvexBody<D> cell({domain.bounds().min() - domain.bounds().sizes(),
                      domain.bounds().max() + domain.bounds().sizes()});
  for (int wall = 0; wall < count(domain.walls()); ++wall) {
    if (!domain.isPeriodic() || !domain.periodic()[wall / 2]) {
      cell.clip(domain.walls()[wall]);
    }
  }
  const Vector<D> own = domain.wrap(generators[i].position);
  forEachPeriod(domain, [&](const Vector<D>& offset) {
    for (int j = 0; j < count(generators); ++j) {
      const Vector<D> step = domain.wrap(generators[j].position) + offset - own;
      const double gap = generators[i].weight - generators[j].weight;
      const bool losesATie = step.isZero(0) && gap == 0 && j < i;
      cell.clip({step, losesATie ? -1 : (step.squaredNorm() + gap) / 2 + step.dot(own)});
    }
  });
  return cell;
}

} // namespace powercells::testing
