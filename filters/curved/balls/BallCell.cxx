#include "curved/balls/BallCell.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

/// Adds angles by multiplying complex numbers, which takes one arctangent in all. Those of a convex
/// polygon's edges come to between −π and 2π, so their halves never wrap.
class AngleSum {
public:
  void addHalf(double sine, double cosine) {
    const Vector<2> next(product_.x() * cosine - product_.y() * sine,
                         product_.x() * sine + product_.y() * cosine);
    product_ = sine == 0 ? product_ : Vector<2>(next / (std::abs(sine) + std::abs(cosine)));
    product_ *= product_.squaredNorm() < 1e-60 ? 1e30 : 1;
  }

  double total() const {
    const double half =
        product_.y() == 0 && product_.x() > 0 ? 0 : std::atan2(product_.y(), product_.x());
    return 2 * (half < -0.75 * halfTurn ? half + 2 * halfTurn : half);
  }

private:
  Vector<2> product_{1, 0};
};

} // namespace

template <typename Inside, typename Outside>
void BallCell::forEachPartOf(int contact, const Inside& inside, const Outside& outside) const {
  const Face& face = faces_.begin()[contact];
  const auto& [normal, height] = contacts_[contact].plane;
  const Vector<3> foot = centre_ + height * normal;
  const double disc = radius_ * radius_ - height * height;
  Vector<3> from = faces_.corner(face, face.size - 1) - foot;
  for (int k = 0; k < face.size; ++k) {
    const Vector<3> to = faces_.corner(face, k) - foot;
    const bool startsInside = from.squaredNorm() <= disc;
    const bool endsInside = to.squaredNorm() <= disc;
    if (startsInside && endsInside) {
      inside(from, to);
    } else {
      const Vector<3> step = to - from;
      const double middle = -from.dot(step) / step.squaredNorm();
      const double square = (disc - (from + middle * step).squaredNorm()) / step.squaredNorm();
      const double half = square > 0 ? std::sqrt(square) : 0;
      const double entry = startsInside ? 0 : std::max(middle - half, 0.0);
      const double exit = endsInside ? 1 : std::min(middle + half, 1.0);
      if (!(entry < exit)) {
        outside(from, to);
      } else {
        startsInside ? void() : outside(from, from + entry * step);
        inside(from + entry * step, from + exit * step);
        endsInside ? void() : outside(from + exit * step, to);
      }
    }
    from = to;
  }
}

double BallCell::addFace(int index) {
  Contact& contact = contacts_[index];
  const Vector<3>& normal = contact.plane.normal;
  const double height = std::abs(contact.plane.offset);
  const double disc = std::max(radius_ * radius_ - height * height, 0.0);
  // The integrals of 1, of the step from the foot and of its square, over the triangles within the
  // disc. Those of its sectors follow from their angles and their ends.
  Moments<3> flat;
  bool hasSides = false;
  AngleSum sectors;
  AngleSum triangles;
  Vector<3> turn = Vector<3>::Zero();
  forEachPartOf(
      index,
      [&](const Vector<3>& p, const Vector<3>& q) {
        const double area = normal.dot(p.cross(q)) / 2;
        flat += {area, area / 3 * (p + q), area / 6 * (p.dot(p + q) + q.dot(q))};
        hasSides = true;
      },
      [&](const Vector<3>& p, const Vector<3>& q) {
        const double cross = normal.dot(p.cross(q));
        const double toP = std::sqrt(p.squaredNorm() + height * height);
        const double toQ = std::sqrt(q.squaredNorm() + height * height);
        // Van Oosterom and Strackee's formula, for the triangle with the foot.
        triangles.addHalf(cross, (toP + height) * (toQ + height) + p.dot(q));
        if (disc > 0) {
          sectors.addHalf(cross, p.norm() * q.norm() + p.dot(q));
          turn += q / q.norm() - p / p.norm();
        }
      });
  const double angle = sectors.total();
  // A disc that meets no edge is wholly in the face, or not at all.
  if (hasSides || angle > halfTurn) {
    flat += {disc * angle / 2, disc * std::sqrt(disc) / 3 * turn.cross(normal),
             disc * disc * angle / 4};
  }
  if (flat.mass > 0) {
    const double offset = contact.plane.offset;
    contact.area = flat.mass;
    contact.centre = offset * normal + flat.first / flat.mass;
    moments_ += {offset * flat.mass / 3, (flat.second - disc * flat.mass) / 2 * normal,
                 offset / 5 * (flat.second + height * height * flat.mass)};
  }
  const double solidAngle = triangles.total() - angle * (1 - height / radius_);
  return contact.plane.offset < 0 ? -solidAngle : solidAngle;
}

void BallCell::measure(int cell, double squaredRadius) {
  moments_ = {};
  exposedArea_ = 0;
  contacts_.clear();
  if (!(squaredRadius > 0) || faces_.diagram().isEmpty(cell)) {
    return;
  }
  radius_ = std::sqrt(squaredRadius);
  centre_ = faces_.diagram().positionOf(cell);
  double nearest = infinity;
  for (const Face& face : faces_.of(cell)) {
    const Vector<3> normal = faces_.normalOf(face).normalized();
    contacts_.push_back({face.neighbour, {normal, normal.dot(faces_.corner(face, 0) - centre_)}});
    nearest = std::min(nearest, contacts_.back().plane.offset);
  }
  isBuried_ = std::all_of(faces_.vertices().begin(), faces_.vertices().end(), [&](int vertex) {
    return (faces_.placeOf(vertex) - centre_).squaredNorm() <= squaredRadius;
  });
  double solidAngle = 0;
  bool isTouched = false;
  for (int k = 0; k < count(contacts_) && std::abs(nearest) < radius_; ++k) {
    solidAngle += addFace(k);
    isTouched = isTouched || contacts_[k].area > 0;
  }
  solidAngle = isTouched ? std::max(solidAngle, 0.0) : nearest > 0 ? 4 * halfTurn : 0;
  exposedArea_ = isBuried_ ? 0 : solidAngle * squaredRadius;
  moments_ +=
      {exposedArea_ * radius_ / 3, Vector<3>::Zero(), exposedArea_ * radius_ * squaredRadius / 5};
  moments_ = moments_.mass > 0 ? moments_ : Moments<3>();
}

std::vector<Vector<3>> BallCell::outlineOf(int contact, double angle) const {
  const Vector<3>& normal = contacts_[contact].plane.normal;
  const double height = contacts_[contact].plane.offset;
  // Each side within the disc, and the angle of the arc after it.
  struct Side {
    Vector<3> from;
    Vector<3> to;
    double arc = 0;
  };
  std::vector<Side> sides;
  double firstArc = 0;
  forEachPartOf(
      contact,
      [&](const Vector<3>& p, const Vector<3>& q) {
        sides.push_back({p, q});
      },
      [&](const Vector<3>& p, const Vector<3>& q) {
        (sides.empty() ? firstArc : sides.back().arc) +=
            std::atan2(normal.dot(p.cross(q)), p.dot(q));
      });
  if (sides.empty()) {
    const Vector<3> start =
        std::sqrt(radius_ * radius_ - height * height) * normal.unitOrthogonal();
    sides.push_back({start, start});
  }
  sides.back().arc += firstArc;
  std::vector<Vector<3>> corners;
  for (const auto& [from, to, arc] : sides) {
    corners.insert(corners.end(), from == to ? 0 : 1, height * normal + from);
    const int chords = arc > 0 ? std::max(static_cast<int>(std::ceil(arc / angle)), 2) : 0;
    for (int k = 0; k < chords; ++k) {
      corners.emplace_back(height * normal + Eigen::AngleAxisd(arc * k / chords, normal) * to);
    }
  }
  return corners;
}

} // namespace powercells
