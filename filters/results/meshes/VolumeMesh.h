#pragma once

#include "results/meshes/VolumeCell.h"
#include "shape/meshing/Bodies.h"

namespace powercells {

/// Cells of finite volumes, which are split and joined until a solver would accept them.
class VolumeMesh {
public:
  /// Of polyhedra. If those are the prisms of a 2D result, `up` runs along them, and is otherwise
  /// 0.
  VolumeMesh(const LoopMesh& mesh, const Periods& periods, Point up, const Execution& execution);

  /// Throws InputError, with the place, if some cell stays unsound.
  void mend(const Execution& execution);

  const std::vector<Point>& points() const { return bodies_->points(); }
  /// Those that have been joined to others have no faces.
  const std::vector<VolumeCell>& cells() const { return cells_; }
  Id seedIdOf(int cell) const { return seedIds_[cell]; }

  struct PeriodicFace {
    int side;
    /// Its copy, as a VolumeFace would lead to it, and the step there.
    int twin;
    Point step;
  };
  const PeriodicFace& periodicFace(int beyond) const {
    return periodic_[VolumeFace::firstPeriodic - beyond];
  }

private:
  /// Cells that might take the place of one or two.
  struct Change {
    double gain = -infinity;
    int partner = -1;
    std::optional<Wall<3>> plane{};
  };

  int beyondOf(int side) const;
  Point centreBeyond(int beyond) const;
  std::vector<int> neighboursOf(int cell) const;
  VolumeCell cellOf(Body body) const;
  Body unionOf(int cell, int partner) const;
  double faultsOf(const VolumeCell& cell, const std::function<Point(int)>& centreOf,
                  const std::vector<Point>& points) const;
  double faultsOf(int cell) const;
  double costOfSize(double volume, Id seedId) const;
  bool isACrumb(int cell) const;
  std::vector<Wall<3>> planesThrough(const Body& body, const VolumeCell& cell, int round) const;
  double costOfSplit(Body body, const Wall<3>& plane, Id seedId) const;
  Change bestChangeOf(int cell, int round) const;
  void setBody(int cell, Body body);
  void apply(int cell, const Change& change);

  std::optional<Bodies> bodies_;
  Point up_;
  /// See VolumeCell.
  double leastAgreement_ = 1;
  // For each cell.
  std::vector<Body> sides_;
  std::vector<VolumeCell> cells_;
  std::vector<Id> seedIds_;
  /// For each side, the cell that has it, or else what the other side leads to.
  std::vector<int> owners_;
  std::vector<PeriodicFace> periodic_;
  std::vector<bool> isPeriodicPoint_;
  std::map<Id, double> wholeVolumes_;
};

} // namespace powercells
