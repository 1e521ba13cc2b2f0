#pragma once

#include "diagram/PowerDiagram.h"

#include <vector>

namespace powercells {

/// The sites beyond the faces of one 3D cell after another. It meets each vertex once, where a walk
/// round the faces meets it three times. Each thread needs its own.
class alignas(64) CellNeighbours {
public:
  explicit CellNeighbours(const PowerDiagram<3>& diagram)
      : diagram_(diagram), entries_(8), found_(8) {}

  /// Each once, and without the walls.
  void appendTo(std::vector<int>& sites, int cell);

private:
  /// Not a character type, which the compiler would take for an alias of everything.
  enum class Mark : std::uint8_t { New, Met };

  const PowerDiagram<3>& diagram_;
  /// The facet through which each vertex was reached.
  std::vector<FacetLink> entries_;
  std::vector<int> found_;
  /// Between calls all are New, but for those of walls.
  std::vector<Mark> simplexMarks_;
  std::vector<Mark> siteMarks_;
};

/// For each cell of a diagram that was built afresh, its faces that are not walls. That includes
/// any that ties leave without area.
template <int D>
std::vector<int> countNeighbours(const PowerDiagram<D>& diagram, const Execution& execution);

} // namespace powercells
