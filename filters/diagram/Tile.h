#pragma once

#include "diagram/Shift.h"
#include "lifting/predicates/Sites.h"

#include <array>
#include <vector>

namespace powercells {

template <int D>
using Periodicity = std::array<bool, D>;

/// A box, upright or tilted, whose copies tile space along its periodic edges.
template <int D>
class Tile {
public:
  using Edges = Eigen::Matrix<double, D, D>;

  Tile() = default;
  /// The edges are columns, and right-handed.
  Tile(const Vector<D>& corner, const Edges& edges, const Periodicity<D>& periodic);
  Tile(const Box<D>& box, const Periodicity<D>& periodic);

  const Vector<D>& corner() const { return corner_; }
  const Edges& edges() const { return edges_; }
  const Periodicity<D>& periodic() const { return periodic_; }
  bool isTilted() const { return isTilted_; }
  /// The box that a tilted one was sheared from, if its edges are a triangular matrix.
  const Box<D>& upright() const { return upright_; }
  /// In the order lower x, upper x, lower y, ...
  std::vector<Wall<D>> walls() const;
  /// By these shares of its edges, on both sides.
  Tile grownBy(const Vector<D>& shares) const;

  /// The edges that repeat, with 0 for the others.
  const Edges& periods() const { return periods_; }
  Vector<D> translationBy(const Shift<D>& shift) const {
    return periods_ * shift.template cast<double>();
  }
  /// The part of a step that is at right angles to all periods.
  Vector<D> across(const Vector<D>& step) const { return step - periods_ * (duals_ * step); }

  /// How far along each edge a point is, from 0 to 1 within the box.
  Vector<D> plainSharesOf(const Vector<D>& point) const { return inverse_ * (point - corner_); }
  /// The same, but a point beyond a wall counts as if it had come straight to that wall, where its
  /// cell is.
  Vector<D> sharesOf(const Vector<D>& point) const;
  /// The most by which a step of this length changes them.
  Vector<D> sharesIn(double length) const { return length * sharesPerLength_; }
  /// In shares, how far a cell may reach from its generator along each periodic edge. Whatever the
  /// weights, the generator's own copies keep it that near.
  const Vector<D>& reach() const { return reach_; }

  /// The same point of the periodic space, within the box. An upper side counts as the lower.
  Vector<D> wrap(Vector<D> point) const;
  /// The shortest step that leads to the same point of the periodic space.
  Vector<D> shortest(Vector<D> step) const;

  /// Calls visit(offset) for the box itself, and for each copy of it that may overlap some bounds.
  template <typename Visit>
  void forEachCopyAt(const Box<D>& bounds, const Visit& visit) const {
    shiftsTo(bounds).forEach([&](const Shift<D>& shift) { visit(translationBy(shift)); });
  }

private:
  void findShortPeriods();
  ShiftRange<D> shiftsTo(const Box<D>& bounds) const;
  Vector<D> wrapTilted(Vector<D> point) const;

  Vector<D> corner_;
  Edges edges_;
  Periodicity<D> periodic_{};
  bool isTilted_ = false;
  Box<D> upright_;
  Edges inverse_;
  Vector<D> sharesPerLength_;
  Edges periods_;
  /// Its rows count the periods in a step.
  Edges duals_;
  Vector<D> reach_;
  /// The shortest periods that span the same lattice, and the rows that count those.
  Edges reduced_;
  Edges reducedDuals_;
};

} // namespace powercells
