#pragma once

#include "diagram/CellFaces.h"
#include "diagram/Moments.h"

namespace powercells {

/// The part of one face that lies within a ball. All is measured from the ball's centre.
struct Contact {
  /// The site beyond it.
  int site;
  /// It points outward, and has length 1.
  Wall<3> plane;
  /// 0 if the ball does not get to the face.
  double area = 0;
  Vector<3> centre = Vector<3>::Zero();
};

/// The parts of one power cell after another that lie within a ball round the generator. By the
/// divergence theorem, all their measures are closed forms in the faces' edges. Each thread needs
/// its own.
class BallCell {
public:
  explicit BallCell(const PowerDiagram<3>& diagram) : faces_(diagram) {}

  void measure(int cell, double squaredRadius);

  double radius() const { return radius_; }
  /// About the generator. They are 0 if the ball misses the cell.
  const Moments<3>& moments() const { return moments_; }
  /// The area of its boundary on the sphere.
  double exposedArea() const { return exposedArea_; }
  /// Whether the ball holds the whole cell.
  bool isBuried() const { return isBuried_; }
  /// One for each face of the power cell.
  const std::vector<Contact>& contacts() const { return contacts_; }

  /// A contact's corners, with an arc as chords that each span at most this angle.
  std::vector<Vector<3>> outlineOf(int contact, double angle) const;

private:
  /// Calls inside(p, q) and outside(p, q) for the parts of a face's edges within and beyond the
  /// ball, with points that are measured from the foot of the generator.
  template <typename Inside, typename Outside>
  void forEachPartOf(int contact, const Inside& inside, const Outside& outside) const;
  /// Returns the solid angle of the face's part beyond the ball.
  double addFace(int index);

  CellFaces<3> faces_;
  Vector<3> centre_ = Vector<3>::Zero();
  double radius_ = 0;
  Moments<3> moments_;
  double exposedArea_ = 0;
  bool isBuried_ = false;
  std::vector<Contact> contacts_;
};

} // namespace powercells
