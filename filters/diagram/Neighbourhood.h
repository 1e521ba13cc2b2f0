#pragma once

#include "diagram/CellFaces.h"

#include <vector>

namespace powercells {

/// The cells around one cell of a 2D diagram, ring after ring. Each thread needs its own.
class alignas(64) Neighbourhood {
public:
  explicit Neighbourhood(const PowerDiagram<2>& diagram) : faces_(diagram) {}

  /// Starts again with one cell.
  void startAt(int cell);
  /// Adds the neighbours of the outermost ring, this many times.
  void grow(int rings);

  /// From the inside out.
  const std::vector<int>& cells() const { return cells_; }
  /// Holds the cells of all rings but the outermost, each as its copy nearest to the first.
  const Box<2>& innerBounds() const { return innerBounds_; }

private:
  void addRing();

  CellFaces<2> faces_;
  std::vector<int> cells_;
  /// Where the last two rings start. Each ring is sorted.
  int previousRing_ = 0;
  int outermostRing_ = 0;
  Box<2> innerBounds_;
  std::vector<int> met_;
};

} // namespace powercells
