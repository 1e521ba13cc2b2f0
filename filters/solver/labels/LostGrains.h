#pragma once

#include "solver/labels/GrainModel.h"

// A fit may match more voxels by giving up some small grains. These bring them back.
namespace powercells {

/// One that has none of its voxels gets a small ellipsoid round the one that it misses by least.
template <int D>
void giveEachGrainAVoxel(TensorSites<D>& sites, const GrainMap<D>& map,
                         const PointGroups<D>& voxels, const Execution& execution);

/// A flat cell can open only where others meet. One that is hidden gets about a voxel there.
template <int D>
void giveEachGrainACell(TensorSites<D>& sites, const GrainMap<D>& map, const GrainModel<D>& model,
                        const Execution& execution);

} // namespace powercells
