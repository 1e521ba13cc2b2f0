#pragma once

#include "curved/plane/PlaneDiagram.h"
#include "curved/space/SpaceDiagram.h"
#include "density/points/PointMasses.h"

namespace powercells {

/// What a solver needs of a curved cell.
template <int D>
struct CellMeasure {
  CellMoments<D> moments;
  Stiffness<D> stiffness = Stiffness<D>::Zero();
  Vector<D> toTarget = Vector<D>::Zero();
  bool hasRim = false;
};

/// How well a cell's centroid and its generator's target are found.
enum class Aim {
  /// By the first step of Newton's method, which takes no more integrals.
  Approximate,
  /// As Exact, but on an image just to about a thousandth of the way there.
  ForAStep,
  Exact
};

/// A curved cell with its mass, which is the raster's or lies on points.
template <int D>
class LoadedCell {
public:
  /// The arguments must outlive it. The points are null unless they carry the mass. A cell that has
  /// dropped its rule needs a function that gives it whole.
  LoadedCell(const CurvedCell<D>& cell, const std::vector<Lump<D>>* points,
             const CurvedProblem<D>& problem, std::function<CurvedCell<D>()> restore = {})
      : cell_(cell), points_(points), problem_(problem), restore_(std::move(restore)) {}

  Sums<D> sumsAbout(const Vector<D>& place) const { return sumsAbout(place, problem_.tolerance); }

  /// For a generator whose Sums these are.
  CellMeasure<D> measure(const Vector<D>& place, const Sums<D>& sums, Aim aim) const;

private:
  Sums<D> sumsAbout(const Vector<D>& place, double tolerance) const;
  Sums<D> sumsOfPoints(const Vector<D>& place) const;

  const CurvedCell<D>& cell_;
  const std::vector<Lump<D>>* points_;
  const CurvedProblem<D>& problem_;
  std::function<CurvedCell<D>()> restore_;
  mutable std::optional<CurvedCell<D>> restored_;
};

} // namespace powercells
