#pragma once

#include "medium/Tessellation.h"

namespace powercells {

/// What the output says of a cell, for a process that shows it but has not found it.
template <int D>
struct CellRecord {
  SeedId id;
  Generator<D> generator;
  CellMoments<D> moments;
  double neighbourCount;

  static CellRecord of(const Tessellation<D>& cells, int i) {
    return {cells.state.seedIds[i], cells.state.generators[i], cells.state.cell(i),
            cells.neighbourCounts[i]};
  }

  void addTo(Tessellation<D>& cells) const {
    cells.state.seedIds.push_back(id);
    cells.state.generators.push_back(generator);
    cells.state.moments.cells.push_back(moments);
    cells.neighbourCounts.push_back(neighbourCount);
  }
};

} // namespace powercells
