#include "curved/plane/TriangleQuadrature.h"

#include "curved/NodeBatch.h"
#include "curved/plane/TriangleDensity.h"
#include "geometry/Quadrature.h"

namespace powercells {
namespace {

using Valued = TriangleDensity::Triangle;

/// A line across a patch, and the signed area that the patch has for each unit of both parameters.
struct Rung {
  Vector<2> left;
  Vector<2> right;
  double area;

  Vector<2> at(double share) const { return left + share * (right - left); }
};

/// Product rules on patches, which are halved near the place, where its cost is not smooth.
class PatchSums {
public:
  PatchSums(const Vector<2>& place, double size, const TabulatedMetric& metric, double tolerance)
      : place_(place), size_(size), metric_(metric), tolerance_(tolerance), nodes_(metric),
        home_(metric.isOnGlobe() ? metric.frameAt(place) : Eigen::Matrix3d::Identity()) {}

  const Sums<2>& sums() { return nodes_.sums(); }

  /// Its first parameter chooses a rung, and needs so many nodes at least.
  template <typename RungAt>
  void add(const Valued& triangle, const RungAt& rungAt, const Box<2>& range, int leastOrder) {
    const Rung first = rungAt(range.min()[0]);
    const Rung last = rungAt(range.max()[0]);
    const std::array<Vector<2>, 4> at{first.at(range.min()[1]), first.at(range.max()[1]),
                                      last.at(range.min()[1]), last.at(range.max()[1])};
    const Box<2> bounds = Box<2>(at[0]).extend(at[1]).extend(at[2]).extend(at[3]);
    const Vector<2> lengths =
        metric_.unit() * Vector<2>(std::max((at[2] - at[0]).norm(), (at[3] - at[1]).norm()),
                                   std::max((at[1] - at[0]).norm(), (at[3] - at[2]).norm()));
    int longer = 0;
    const double share = std::min(lengths.maxCoeff(&longer) / size_, 1.0);
    const double smooth = smoothLengthIn(bounds);
    const int more = triangle.isEven() ? 1 : 2;
    Eigen::Array2i orders(leastOrder + more - 1, 1 + more);
    for (int axis = 0; axis < 2 && share * share > tolerance_; ++axis) {
      const double ratio = lengths[axis] / (lengths[axis] + 4 * smooth);
      const int order = GaussRule::orderFor(ratio * ratio, 0.1 * tolerance_ / (share * share));
      orders[axis] = std::max(orders[axis], order + more);
    }
    if (orders.maxCoeff() <= GaussRule::highestOrder) {
      return addNodes(triangle, rungAt, range, orders);
    }
    for (const bool isUpper : {false, true}) {
      Box<2> half = range;
      (isUpper ? half.min() : half.max())[longer] = range.center()[longer];
      add(triangle, rungAt, half, leastOrder);
    }
  }

private:
  double smoothLengthIn(Box<2> bounds) const {
    if (metric_.isOnGlobe()) {
      bounds.translate(Vector<2>(360 * std::round((place_.x() - bounds.center().x()) / 360), 0));
    }
    const Vector<2> gap = (bounds.min() - place_).cwiseMax(place_ - bounds.max()).cwiseMax(0);
    const double near = metric_.exponent() == 2
                            ? infinity
                            : 0.7 * gap.cwiseProduct(metric_.roughScalesAt(place_)).norm();
    return metric_.isOnGlobe() ? std::min(near, radiusOfGlobe) : near;
  }

  template <typename RungAt>
  void addNodes(const Valued& triangle, const RungAt& rungAt, const Box<2>& range,
                const Eigen::Array2i& orders) {
    const GaussRule& along = GaussRule::of(orders[0]);
    const GaussRule& across = GaussRule::of(orders[1]);
    const double softening = 1e-24 * size_ * size_;
    for (int i = 0; i < orders[0]; ++i) {
      const Rung rung = rungAt(range.min()[0] + range.sizes()[0] * along.nodes[i]);
      for (int j = 0; j < orders[1]; ++j) {
        const Vector<2> node = rung.at(range.min()[1] + range.sizes()[1] * across.nodes[j]);
        const double mass = range.volume() * along.weights[i] * across.weights[j] * rung.area *
                            triangle.valueAt(node);
        if (metric_.isOnGlobe()) {
          const Eigen::Matrix3d frame = metric_.frameAt(node);
          nodes_.sums().addOnGlobe(metric_, home_ * frame.row(2).transpose(), softening,
                                   mass * frame(1, 2) * metric_.unit() * metric_.unit());
        } else {
          nodes_.add(node - place_, (node - place_).squaredNorm() + softening, mass);
        }
      }
    }
  }

  Vector<2> place_;
  double size_;
  const TabulatedMetric& metric_;
  double tolerance_;
  NodeBatch<2> nodes_;
  Eigen::Matrix3d home_;
};

/// The part of a triangle between the heights of two of its corners.
struct Trapezoid {
  double low;
  double high;
  Facet<2> left;
  Facet<2> right;

  static Vector<2> pointOn(const Facet<2>& side, double y) {
    const Vector<2> step = side[1] - side[0];
    return {side[0].x() + step.x() * ((y - side[0].y()) / step.y()), y};
  }
};

class TriangleSums {
public:
  TriangleSums(const std::vector<Arc>& arcs, const TriangleDensity& mesh, PatchSums& patches)
      : mesh_(mesh), patches_(patches) {
    for (const Arc& arc : arcs) {
      addLegsOf(arc, legs_);
    }
    if (!mesh.tree().nodes().empty()) {
      addNode(0, 0);
    }
  }

private:
  /// Appends those of the legs from `first` on that are beside a box or in it. Returns whether the
  /// box is within the cell, unless some leg may meet it.
  std::optional<bool> narrowTo(const Box<2>& box, int first) {
    bool isMet = false;
    int winding = 0;
    const double y = box.center().y();
    for (int k = first, end = count(legs_); k < end; ++k) {
      const Box<2> own = Box<2>(legs_[k].from).extend(legs_[k].to);
      if (own.max().x() >= box.min().x() && own.max().y() >= box.min().y() &&
          own.min().y() <= box.max().y()) {
        isMet |= own.min().x() <= box.max().x();
        winding += static_cast<int>(legs_[k].to.y() > y) - static_cast<int>(legs_[k].from.y() > y);
        legs_.push_back(legs_[k]);
      }
    }
    return isMet ? std::nullopt : std::optional(winding > 0);
  }

  void addNode(int index, int first) {
    const auto& [bounds, begin, end, halves] = mesh_.tree().nodes()[index];
    const int own = count(legs_);
    const std::optional<bool> isInside = narrowTo(bounds, first);
    if (!isInside && halves != 0) {
      addNode(halves, own);
      addNode(halves + 1, own);
    } else if (isInside.value_or(true)) {
      for (int at = begin, next = count(legs_); at < end; ++at, legs_.resize(next)) {
        const Valued& triangle = mesh_[mesh_.tree().order()[at]];
        if (const auto isWithin = isInside ? isInside : narrowTo(triangle.bounds(), own);
            !isWithin) {
          addPart(triangle, next);
        } else if (*isWithin) {
          addWhole(triangle);
        }
      }
    }
    legs_.resize(own);
  }

  void addWhole(const Valued& triangle) {
    const Corners<2, 3>& at = triangle.corners;
    const double area = std::abs(crossOf(at[1] - at[0], at[2] - at[0]));
    const auto rungAt = [&](double t) {
      return Rung{at[0] + t * (at[1] - at[0]), at[0] + t * (at[2] - at[0]), t * area};
    };
    patches_.add(triangle, rungAt, {Vector<2>::Zero(), Vector<2>::Ones()}, 3);
  }

  void addPart(const Valued& triangle, int firstLeg) {
    const auto& [a, b, c] = triangle.corners;
    for (const Facet<2>& side : {Facet<2>{a, b}, Facet<2>{b, c}}) {
      Trapezoid part{side[0].y(), side[1].y(), side, {a, c}};
      if (crossOf(c - a, b - a) < 0) {
        std::swap(part.left, part.right);
      }
      marks_.clear();
      for (int k = firstLeg; k < count(legs_); ++k) {
        addLeftOf(legs_[k], part, triangle);
      }
      // Where the boundary passes to the right, rising and falling, its strips cancel exactly.
      std::sort(marks_.begin(), marks_.end());
      for (int k = 0, winding = 0; k + 1 < count(marks_); ++k) {
        winding += marks_[k].second;
        if (winding != 0 && marks_[k].first < marks_[k + 1].first) {
          addBand(part, marks_[k].first, marks_[k + 1].first, winding, triangle);
        }
      }
    }
  }

  void addBand(const Trapezoid& part, double low, double high, int winding,
               const Valued& triangle) {
    const auto rungAt = [&](double y) {
      const Vector<2> left = Trapezoid::pointOn(part.left, y);
      const Vector<2> right = Trapezoid::pointOn(part.right, y);
      return Rung{left, right, winding * (right.x() - left.x())};
    };
    patches_.add(triangle, rungAt, {Vector<2>(low, 0), Vector<2>(high, 1)}, 3);
  }

  void addLeftOf(Leg leg, const Trapezoid& part, const Valued& triangle) {
    const auto [low, high] = std::minmax({leg.from.y(), leg.to.y()});
    if (!(std::max(low, part.low) < std::min(high, part.high))) {
      return;
    }
    const auto markBetween = [&](double from, double to) {
      marks_.emplace_back(std::clamp(from, part.low, part.high), 1);
      marks_.emplace_back(std::clamp(to, part.low, part.high), -1);
    };
    if (std::min(leg.from.x(), leg.to.x()) >= std::max(part.right[0].x(), part.right[1].x())) {
      return markBetween(leg.from.y(), leg.to.y());
    }
    const int rises = leg.from.y() < leg.to.y() ? 1 : 0;
    leg = low < part.low ? leg.splitAt(1, part.low)[rises] : leg;
    leg = high > part.high ? leg.splitAt(1, part.high)[1 - rises] : leg;
    breaks_.assign(1, leg.start);
    addCrossings(leg, part.left, breaks_);
    addCrossings(leg, part.right, breaks_);
    breaks_.push_back(leg.end);
    std::sort(breaks_.begin(), breaks_.end());
    const auto heightAt = [&](int k) {
      return k == 0                    ? leg.from.y()
             : k + 1 == count(breaks_) ? leg.to.y()
                                       : leg.arc->at(breaks_[k]).y();
    };
    const auto rungAt = [&](double t) {
      const auto [right, velocity] = leg.arc->placeAndVelocityAt(t);
      const Vector<2> left = Trapezoid::pointOn(part.left, right.y());
      return Rung{left, right, velocity.y() * (right.x() - left.x())};
    };
    for (int k = 0; k + 1 < count(breaks_); ++k) {
      const double span = breaks_[k + 1] - breaks_[k];
      const Rung middle = rungAt(breaks_[k] + span / 2);
      const double slack = 8 * epsilon * middle.right.norm();
      if (middle.right.x() >= Trapezoid::pointOn(part.right, middle.right.y()).x() - slack) {
        markBetween(heightAt(k), heightAt(k + 1));
      } else if (middle.right.x() > middle.left.x() + slack) {
        patches_.add(triangle, rungAt, {Vector<2>(breaks_[k], 0), Vector<2>(breaks_[k + 1], 1)},
                     leg.arc->isStraight ? 3
                     : span > 0.5        ? 8
                     : span > 0.1        ? 5
                                         : 4);
      }
    }
  }

  const TriangleDensity& mesh_;
  PatchSums& patches_;
  /// A stack of runs, one for each node above the present one.
  std::vector<Leg> legs_;
  std::vector<std::pair<double, int>> marks_;
  std::vector<double> breaks_;
};

} // namespace

Sums<2> sumsOfTriangles(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                        const CurvedProblem<2>& problem, double tolerance) {
  PatchSums patches(place, size, problem.metric, tolerance / problem.roughness);
  const TriangleSums triangles(arcs, *problem.mesh, patches);
  return patches.sums();
}

} // namespace powercells
