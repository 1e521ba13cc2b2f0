#pragma once

#include "density/Density.h"
#include "medium/CellFinder.h"
#include "medium/curved/LoadedCell.h"

#include <memory>
#include <optional>

namespace powercells {

/// All that the curved cells of a medium share between them.
template <int D>
struct CurvedWhole {
  CurvedProblem<D> problem;
  /// As the lifting's cells would divide it.
  const Density<D>* density = nullptr;
  /// Null unless they carry the mass.
  const PointMasses<D>* points = nullptr;
  /// What the cells' volumes and masses sum to, or 0 if that is not known.
  double volume = 0;
  double mass = 0;
};

/// Each cell is found by itself, so threads and processes share them out.
template <int D>
class CurvedFinder final : public CellFinder<D> {
public:
  /// It must outlive the finder.
  explicit CurvedFinder(const CurvedWhole<D>& whole) : whole_(whole), problem_(whole.problem) {}

  void measure(State<D>& state, const Execution& execution) override {
    measureSharing({}, state, execution);
  }
  void measureSharing(const std::vector<PointShare<D>>& shares, State<D>& state,
                      const Execution& execution) override;
  void forget() override {}
  int generatorCount() const override { return count(cells_); }
  void findCentroids(State<D>& state, const Execution& execution) override {
    findCentroids(state, Aim::ForAStep, execution);
  }
  void findCentroids(State<D>& state, Aim aim, const Execution& execution);
  double transportAfter(const State<D>& state, int i, const Vector<D>& step) const override;
  FaceIntegrals<D> integrateFaces(const FaceOptions& options, const Execution& execution) override;
  void revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
              const Execution& execution) const override;

  // For the output, which one process makes alone.

  const SiteTree<D>& sites() const { return diagram_->sites(); }
  /// In 3D it has only its volume and its faces.
  const CurvedCell<D>& cellOf(int i) const { return cells_[slots_[i]]; }
  CurvedCell<D> wholeCellOf(int i) const;
  const std::vector<Lump<D>>* pointsOf(int i) const {
    return whole_.points != nullptr ? &points_[i] : nullptr;
  }

private:
  const Vector<D>& placeOf(int i) const { return sites()[i].position; }
  void dividePoints(const std::vector<PointShare<D>>& shares, const Execution& execution);
  /// Calls measureCell(i, cutter) for this process's cells, and gives the state those of all.
  template <typename MeasureCell>
  void measureAll(State<D>& state, const MeasureCell& measureCell,
                  const Execution& execution) const;
  /// Also makes the cells add up to the whole, if they fill it.
  void countUnserved(DiagramMoments<D>& moments, bool hasRims) const;
  double weightToRevive(const Hidden& hidden) const;

  const CurvedWhole<D>& whole_;
  const CurvedProblem<D>& problem_;
  std::optional<CurvedDiagram<D>> diagram_;
  /// The cells that this process has measured.
  Ranks::Share share_{0, 0};
  /// For each generator, its place in these two. They follow the tree, as the work does.
  std::vector<int> slots_;
  std::vector<CurvedCell<D>> cells_;
  std::vector<Sums<D>> sums_;
  /// Those of each cell, beside its generator.
  std::vector<std::vector<Lump<D>>> points_;
  double unservedPoints_ = 0;
};

} // namespace powercells
