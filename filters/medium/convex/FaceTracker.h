#pragma once

#include "density/Density.h"
#include "medium/CellFinder.h"

namespace powercells {

/// Estimates the cells of a volume from the mass that their faces sweep over between one state and
/// the next, by the trapezoid rule. An inexact integral over a face then errs only in that change.
///
/// Null for any other density, and where it would not pay. The density must outlive it.
std::unique_ptr<CellEstimator<3>> newFaceTracker(const Density<3>& density, int cellCount,
                                                 const Execution& execution);

} // namespace powercells
