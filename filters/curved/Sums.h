#pragma once

#include "curved/TabulatedMetric.h"
#include "density/CellMoments.h"
#include "density/FaceIntegrals.h"
#include "diagram/Shift.h"

namespace powercells {

/// Integrals over a cell of the density times functions of the step d, of length r, from some
/// place. They give its transport about that place, with two derivatives.
template <int D>
struct Sums {
  double mass = 0;
  /// rᵖ
  double transport = 0;
  /// rᵖ⁻² d
  Vector<D> pull = Vector<D>::Zero();
  /// rᵖ⁻²
  double spread = 0;
  /// rᵖ⁻⁴ d dᵀ
  Stiffness<D> outer = Stiffness<D>::Zero();
  /// What the globe's curvature takes from the second derivatives.
  Stiffness<D> bending = Stiffness<D>::Zero();
  /// Among point masses, the nearest to the place that is not at it.
  std::optional<Vector<D>> nearestPoint;

  /// Mass that is spread about the end of the step has a greater squared length q than the step.
  void add(const TabulatedMetric& metric, const Vector<D>& step, double q, double weight) {
    const double kernel = weight * metric.kernelAt(q);
    const double level = kernel * q;
    mass += weight;
    transport += level * q;
    pull += level * step;
    spread += level;
    outer.noalias() += (kernel * step) * step.transpose();
  }

  /// For mass in a direction within the place's frame.
  void addOnGlobe(const TabulatedMetric& metric, const Vector<3>& direction, double softening,
                  double weight) {
    if constexpr (D == 2) {
      const double ratio = Metric::angleOverSine(direction.head<2>().squaredNorm(), direction.z());
      const Vector<2> step = radiusOfGlobe * ratio * direction.head<2>();
      const double q = step.squaredNorm() + softening;
      add(metric, step, q, weight);
      const Vector<2> across(-step.y(), step.x());
      const double loss = 1 - std::max(ratio * direction.z(), -1e3);
      bending.noalias() += (weight * metric.kernelAt(q) * loss * across) * across.transpose();
    }
  }

  /// For sums over a boundary, each weighted by the flux of its step. An integrand of degree n has
  /// 1 / (n + D) of that within the cone from the place.
  void takeAsCones(double p) {
    mass /= D;
    transport /= p + D;
    pull /= p - 1 + D;
    spread /= p - 2 + D;
    outer /= p - 2 + D;
  }

  void add(const Sums& other, double share = 1) {
    mass += share * other.mass;
    transport += share * other.transport;
    pull += share * other.pull;
    spread += share * other.spread;
    outer += share * other.outer;
    bending += share * other.bending;
  }
};

/// In place of a rival's cell, for the rim at which a cell's reach ends.
constexpr int beyondReach = -2;

/// All that a curved cell has in common with one rival, or with the walls.
template <int D>
struct CurvedFace {
  /// Its cell is −1 for the walls.
  Copy<D> rival{-1, Shift<D>::Zero()};
  double area = 0;
  /// The integral of the step from the generator.
  Vector<D> first = Vector<D>::Zero();
  FaceMoments<D> moments = FaceMoments<D>::Zero();
  /// The integrals of 1 and of ρ, over the slope of the difference of the two powers.
  double bareConductance = 0;
  double conductance = 0;

  double mass() const { return moments(D, D); }

  void add(const Vector<D>& step, double size, double density, double slope) {
    const Vector<D + 1> bordered = step.homogeneous();
    area += size;
    first += size * step;
    moments.noalias() += (size * density * bordered) * bordered.transpose();
    bareConductance += slope > 0 ? size / slope : 0;
    conductance += slope > 0 ? size * density / slope : 0;
  }

  void add(const CurvedFace& other) {
    area += other.area;
    first += other.first;
    moments += other.moments;
    bareConductance += other.bareConductance;
    conductance += other.conductance;
  }

  /// For a border or a rim of a generator's cell, with the step to the rival.
  void appendTo(FaceIntegrals<D>& integrals, int generator, const Vector<D>& step, bool mayHaveMass,
                const FaceOptions& options) const {
    const bool hasMass = mayHaveMass && conductance > 0 && mass() > 0;
    if (rival.cell == beyondReach) {
      return integrals.rims.push_back({generator, bareConductance, hasMass ? conductance : 0});
    }
    integrals.faces.push_back({generator, rival.cell, 0, step, first / area, area});
    integrals.masses.push_back(hasMass ? mass() : 0);
    integrals.slopes.push_back(hasMass ? mass() / conductance : area / bareConductance);
    if (options.keepsMoments) {
      integrals.moments.push_back(hasMass ? moments : FaceMoments<D>::Zero());
    }
  }
};

template <int D>
bool isSameCopy(const Copy<D>& a, const Copy<D>& b) {
  return a.cell == b.cell && a.shift == b.shift;
}

template <int D>
bool isEarlierCopy(const Copy<D>& a, const Copy<D>& b) {
  return a.cell != b.cell ? a.cell < b.cell : isEarlierShift<D>(a.shift, b.shift);
}

/// It is added if there is none yet.
template <int D>
CurvedFace<D>& faceWith(const Copy<D>& rival, std::vector<CurvedFace<D>>& faces) {
  for (CurvedFace<D>& face : faces) {
    if (isSameCopy(face.rival, rival)) {
      return face;
    }
  }
  return faces.emplace_back(CurvedFace<D>{rival});
}

} // namespace powercells
