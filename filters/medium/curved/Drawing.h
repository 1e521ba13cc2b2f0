#pragma once

#include "curved/plane/PlaneSketch.h"
#include "medium/OutputMedium.h"
#include "medium/curved/CurvedFinder.h"
#include "shape/meshing/PieceMesh.h"

#include <optional>

namespace powercells {

/// The cells of a measured state, drawn for output. What is drawn gets the measures of the true
/// cells.
template <int D>
class Drawing {
public:
  /// All must outlive it, and every generator has a cell. Nearer points than the tolerance become
  /// one.
  Drawing(const CurvedFinder<D>& finder, const CurvedProblem<D>& problem, const State<D>& state,
          double tolerance, const Execution& execution);

  /// Those that are not too thin to be drawn.
  std::vector<int> shownCells() const;
  PieceMesh<D> meshOf(OutputType type) const;

private:
  const Sketch<D>& sketch() const;
  PieceMesh<D> faces() const;
  void measurePieces(PieceMesh<D>& pieces) const;
  std::vector<CellMoments<D>> momentsOfPieces(const PieceMesh<D>& pieces, int begin, int end) const;

  const CurvedFinder<D>& finder_;
  const CurvedProblem<D>& problem_;
  const State<D>& state_;
  const Execution& execution_;
  /// One of them, by the dimension.
  std::optional<PlaneSketch> inPlane_;
  Sketch<D> inSpace_;
};

} // namespace powercells
