#include "curved/plane/TriangleDensity.h"

#include <Eigen/LU>

namespace powercells {
namespace {

TriangleDensity::Triangle triangleOf(const DensityMesh<2>& mesh, int index) {
  const Corners<2, 3> at = mesh.cornersOf(index);
  TriangleDensity::Triangle own{at, Vector<4>::Zero()};
  std::sort(own.corners.begin(), own.corners.end(),
            [](const Vector<2>& a, const Vector<2>& b) { return a.y() < b.y(); });
  const Vector<2>& origin = own.corners[0];
  const auto& values = mesh.values[index];
  if (mesh.brickOf[index] >= 0) {
    const Brick<2>& brick = mesh.bricks[mesh.brickOf[index]];
    const Vector<2> size = brick.box.sizes();
    const auto after = [&](double x, double y) { return brick.at(origin + Vector<2>(x, y)); };
    const double first = after(0, 0);
    const Vector<2> rises(after(size.x(), 0) - first, after(0, size.y()) - first);
    own.terms << first, rises.cwiseQuotient(size),
        (after(size.x(), size.y()) - first - rises.sum()) / size.prod();
  } else if (values[0] == values[1] && values[0] == values[2]) {
    own.terms[0] = values[0];
  } else {
    Eigen::Matrix2d sides;
    sides << (at[1] - at[0]).transpose(), (at[2] - at[0]).transpose();
    const Vector<2> gradient =
        sides.inverse() * Vector<2>(values[1] - values[0], values[2] - values[0]);
    own.terms << values[0] + gradient.dot(origin - at[0]), gradient, 0;
  }
  return own;
}

/// How far an arc is to the left of a line, in units of their own.
class Offset {
public:
  Offset(const Arc& arc, const Facet<2>& line)
      : arc_(arc), from_(line[0]), way_((line[1] - line[0]).normalized()),
        noise_(8 * epsilon * (from_.norm() + arc.from.norm() + arc.to.norm())) {
    for (int power = 2; power <= Arc::degree && !arc.isStraight; ++power) {
      bend_ += power * (power - 1) * std::abs(crossOf(way_, arc.coefficients.col(power)));
    }
  }

  double at(const Vector<2>& place) const { return crossOf(way_, place - from_); }

  void addZeros(double start, double first, double end, double last,
                std::vector<double>& zeros) const {
    const double sway = bend_ * (end - start) * (end - start) / 8;
    const bool isMonotonic = std::abs(last - first) >= 16 * sway || sway < noise_;
    if (isMonotonic && (first < 0) != (last < 0)) {
      double t = start + (end - start) * first / (first - last);
      for (int round = 0; round < 3 && sway >= noise_; ++round) {
        const auto [place, velocity] = arc_.placeAndVelocityAt(t);
        t = std::clamp(t - at(place) / crossOf(way_, velocity), start, end);
      }
      zeros.push_back(t);
    } else if (!isMonotonic &&
               (first * last <= 0 || std::min(std::abs(first), std::abs(last)) <= sway)) {
      const double middle = (start + end) / 2;
      const double between = at(arc_.at(middle));
      addZeros(start, first, middle, between, zeros);
      addZeros(middle, between, end, last, zeros);
    }
  }

private:
  const Arc& arc_;
  Vector<2> from_;
  Vector<2> way_;
  double noise_;
  /// A bound on its second derivative.
  double bend_ = 0;
};

} // namespace

TriangleDensity::TriangleDensity(const DensityMesh<2>& mesh, const Execution& execution) {
  for (int k = 0; k < mesh.size(); ++k) {
    if (measureOf<2, 3>(mesh.cornersOf(k)) > 0) {
      triangles_.push_back(triangleOf(mesh, k));
    }
  }
  triangles_ = execution.ranks().gather(std::move(triangles_));
  tree_ = {count(triangles_), [&](int k) { return triangles_[k].bounds(); }, execution};
}

double TriangleDensity::valueAt(const Vector<2>& place) const {
  double sum = 0;
  tree_.forEachNear(Box<2>(place), 0, [&](int k) {
    const auto& [a, b, c] = triangles_[k].corners;
    const bool isLeft = crossOf(c - a, place - a) > 0;
    const bool isLeftOfOther =
        (place.y() < b.y() ? crossOf(b - a, place - a) : crossOf(c - b, place - b)) > 0;
    if (a.y() <= place.y() && place.y() < c.y() && isLeft != isLeftOfOther) {
      sum += triangles_[k].valueAt(place);
    }
  });
  return sum;
}

void TriangleDensity::addBreaksOf(const Leg& leg, std::vector<double>& breaks) const {
  // A leg along a wall meets the sides just at their ends.
  const double slack = 1e-12 * (leg.from.norm() + leg.to.norm());
  const Box<2> bounds(leg.from.cwiseMin(leg.to).array() - slack,
                      leg.from.cwiseMax(leg.to).array() + slack);
  tree_.forEachNear(bounds, 0, [&](int k) {
    for (int corner = 0; corner < 3; ++corner) {
      const Facet<2> side{triangles_[k].corners[corner], triangles_[k].corners[(corner + 1) % 3]};
      if (Box<2>(side[0]).extend(side[1]).intersects(bounds)) {
        const int first = count(breaks);
        addCrossings(leg, side, breaks);
        const auto isBeside = [&](double t) {
          return (leg.arc->at(t) - side[0]).dot(leg.arc->at(t) - side[1]) >
                 1e-9 * (side[1] - side[0]).squaredNorm();
        };
        breaks.erase(std::remove_if(breaks.begin() + first, breaks.end(), isBeside), breaks.end());
      }
    }
  });
}

void addCrossings(const Leg& leg, const Facet<2>& line, std::vector<double>& crossings) {
  const Offset offset(*leg.arc, line);
  offset.addZeros(leg.start, offset.at(leg.from), leg.end, offset.at(leg.to), crossings);
}

} // namespace powercells
