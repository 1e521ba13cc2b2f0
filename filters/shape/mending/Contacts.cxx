#include "shape/mending/Contacts.h"

#include "geometry/Clipping.h"

#include <optional>

namespace powercells {
namespace {

/// A facet, and how others lie to it.
template <int D>
class Probe {
public:
  Probe(const Facet<D>& corners, double tolerance) : corners_(corners), tolerance_(tolerance) {
    const Vector<D> area = areaVectorOf(corners);
    const double longest =
        std::max((corners[1] - corners[0]).norm(), (corners[D - 1] - corners[0]).norm());
    size_ = area.norm();
    // A sliver's plane is uncertain, and its neighbours meet all that it does.
    hasPlane_ = D == 2 || size_ > std::max(tolerance, 1e-9 * longest) * longest;
    normal_ = area / size_;
  }

  bool hasPlane() const { return hasPlane_; }
  double size() const { return size_; }

  /// 0 for the corners that are in its plane.
  Vector<D> heightsOf(const Facet<D>& other) const {
    return Vector<D>::NullaryExpr([&](Eigen::Index k) {
      const double height = normal_.dot(other[k] - corners_[0]);
      const bool isShared = std::find(corners_.begin(), corners_.end(), other[k]) != corners_.end();
      return isShared || std::abs(height) <= tolerance_ ? 0 : height;
    });
  }

  /// Where the other passes through it, clear of its edges.
  std::optional<Vector<D>> piercedBy(const Facet<D>& other) const {
    const Vector<D> heights = heightsOf(other);
    if (!(heights.minCoeff() < 0 && heights.maxCoeff() > 0)) {
      return std::nullopt;
    }
    const auto [from, to] = traceOf(other, heights);
    double first = 0;
    double last = 1;
    for (int side = 0; side < D; ++side) {
      const double a = depthBehind(side, from) - tolerance_;
      const double b = depthBehind(side, to) - tolerance_;
      if (a <= 0 && b <= 0) {
        return std::nullopt;
      }
      first = a < 0 ? std::max(first, a / (a - b)) : first;
      last = b < 0 ? std::min(last, a / (a - b)) : last;
    }
    return first < last ? std::optional<Vector<D>>(from + (first + last) / 2 * (to - from))
                        : std::nullopt;
  }

  /// Whether one of its edges has all of another facet of its plane on the outside.
  bool keepsOut(const Facet<D>& other) const {
    bool isOut = false;
    for (int side = 0; side < D; ++side) {
      isOut = isOut || std::all_of(other.begin(), other.end(), [&](const Vector<D>& corner) {
                return depthBehind(side, corner) <= tolerance_;
              });
    }
    return isOut;
  }

private:
  double depthBehind(int side, const Vector<D>& point) const {
    Vector<D> inward = corners_[(side + 1) % D] - corners_[side];
    if constexpr (D == 3) {
      inward = normal_.cross(inward).eval();
    }
    return inward.dot(point - corners_[side]) / inward.norm();
  }

  /// The ends of the line in which its plane cuts a facet that has corners on both sides.
  static Corners<D, 2> traceOf(const Facet<D>& other, const Vector<D>& heights) {
    int low = 0;
    int high = 0;
    heights.minCoeff(&low);
    heights.maxCoeff(&high);
    const auto between = [&](int a, int b) {
      return crossingOf<D>(other[a], heights[a], other[b], heights[b]);
    };
    const int third = D == 2 ? low : 3 - low - high;
    return {between(low, high), heights[third] < 0 ? between(third, high) : between(low, third)};
  }

  Facet<D> corners_;
  double tolerance_;
  double size_;
  bool hasPlane_;
  Vector<D> normal_;
};

template <int D>
bool lieOnEachOther(const Probe<D>& larger, const Facet<D>& largerCorners, const Facet<D>& smaller,
                    double tolerance) {
  if (D == 2 || !larger.heightsOf(smaller).isZero(0) || larger.keepsOut(smaller)) {
    return false;
  }
  const Probe<D> other(smaller, tolerance);
  return other.hasPlane() && !other.keepsOut(largerCorners);
}

} // namespace

template <int D>
Contacts<D>::Contacts(const FacetTree<D>& tree, double tolerance, const Execution& execution) {
  constexpr int blockSize = 1 << 9;
  const Facets<D>& facets = tree.facets();
  std::vector<std::vector<Vector<D>>> places(blockCount(facets.size(), blockSize));
  std::vector<std::vector<std::array<int, 2>>> pairs(places.size());
  const auto probe = [&](int facet, int block) {
    const Facet<D> corners = facets.cornersOf(facet);
    const Probe<D> own(corners, tolerance);
    const Box<D> bounds = facets.boundsOf(facet);
    tree.boxes().forEachNear(bounds, tolerance, [&](int other) {
      if (other == facet || !own.hasPlane() ||
          facets.boundsOf(other).squaredExteriorDistance(bounds) > tolerance * tolerance) {
        return;
      }
      const Facet<D> others = facets.cornersOf(other);
      if (const std::optional<Vector<D>> place =
              D == 3 || other > facet ? own.piercedBy(others) : std::nullopt) {
        places[block].push_back(*place);
      } else if (own.size() >= measureOf<D, D>(others) &&
                 lieOnEachOther<D>(own, corners, others, tolerance)) {
        pairs[block].push_back({facet, other});
      }
    });
  };
  execution.forEachBlock(facets.size(), blockSize, [&](const Block& block) {
    for (int k = block.begin; k < block.end; ++k) {
      probe(tree.boxes().order()[k], block.index);
    }
  });
  crossings = joined(places);
  overlaps = joined(pairs);
}

template struct Contacts<2>;
template struct Contacts<3>;

} // namespace powercells
