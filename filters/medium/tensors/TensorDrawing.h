#pragma once

#include "curved/Sketch.h"
#include "curved/tensors/TensorIntegrals.h"
#include "medium/OutputMedium.h"
#include "shape/meshing/PieceMesh.h"

namespace powercells {

/// The cells of sites with tensors, drawn with flat faces. Pieces of cells get the measures of the
/// true cells, and faces are measured as they are drawn.
template <int D>
class TensorDrawing {
public:
  /// Each site has a cell. The last three must outlive it.
  TensorDrawing(TensorSites<D> sites, const std::vector<TensorCell<D>>& cells,
                const State<D>& state, const Density<D>& density, const Execution& execution);

  std::vector<double> neighbourCounts() const;
  PieceMesh<D> meshOf(OutputType type) const;

private:
  PieceMesh<D> meshOfSites(OutputType type) const;
  Regions<D> regionsOf(const PieceMesh<D>& mesh) const;
  void measurePieces(PieceMesh<D>& pieces) const;

  TensorLevels<D> levels_;
  const State<D>& state_;
  const Density<D>& density_;
  const Execution& execution_;
  /// Its cells are the sites.
  Sketch<D> sketch_;
};

} // namespace powercells
