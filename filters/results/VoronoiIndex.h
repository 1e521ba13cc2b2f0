#pragma once

#include "medium/Tessellation.h"
#include "results/Outputs.h"

// The array VoronoiIndex, which counts each cell's faces by their numbers of edges.
namespace powercells {

/// Six numbers for each generator, from the mesh of whole cells in 3D.
template <int D>
std::vector<double> voronoiIndicesOf(const Problem<D>& problem, const Tessellation<D>& diagram,
                                     const FilterRun& run);
void addVoronoiIndex(const std::vector<SeedId>& seedIds, const std::vector<double>& indices,
                     Outputs& outputs);

/// From cells as they are output.
void addVoronoiIndex(const Data& cells, const FilterRun& run);

} // namespace powercells
