#pragma once

#include "data/Gathering.h"

// Clouds: points with their arrays and fields, and no cells.
namespace powercells {

/// It shares the arrays that have names. Throws InputError if one is too short.
Cloud cloudOf(const Array& positions, const Arrays& arrays, const Arrays& fields);

/// Some rows of those cell arrays that have a row for each cell.
Arrays rowsOfCells(const Data& data, const std::vector<Id>& cells);

/// A copy of some of the points.
Cloud someOf(const Data& data, const std::vector<Id>& rows);

// A cloud may stay in shares, one on each process. Its rows then count on from share to share. All
// processes call these two together.

/// Makes a share of each process's part, so that they add up to what `gathered` would give. All
/// then have the same arrays and fields.
Cloud shareOf(const Data& part, const Ranks& ranks, Names& lost);

/// Moves the rows so that each share has one range of an array's values, and those rise from share
/// to share. Rows with one value keep their order.
Cloud inRangesOf(const char* name, const Data& share, const Execution& execution);

} // namespace powercells
