#pragma once

#include "algebra/Sparse.h"
#include "medium/CellFinder.h"

namespace powercells {

/// For any distance, what FaceStiffness is for the squared one: the derivatives of each cell's
/// 2 m centroid and m, by the position and the weight of each generator, with m held in the first.
/// They are not symmetric, and are right to a few hundredths.
///
/// The state has its true centroids, and the faces have their moments.
template <int D>
Sparse approximateSlopesOf(const State<D>& state, const FaceIntegrals<D>& faces);

} // namespace powercells
