#pragma once

#include "data/Cells.h"

// Data from several blocks and processes. All processes call those that take ranks together.
namespace powercells {

/// Usually points with their arrays and fields, and no cells. Two roles may share one.
using Cloud = std::shared_ptr<Data>;

/// The blocks that are not empty. Throws InputError if one is a table, or lacks its points.
std::vector<const Data*> dataSetsOf(const Source& source);
bool isADataSet(const Data& block, const char* name);

/// The parts of all processes as one, in their order. What several processes hold alike counts
/// once. Their arrays are `stacked`, which adds to `lost`.
Cloud gathered(const std::vector<Cloud>& parts, const Ranks& ranks, Names& lost);

/// The same for data that is wanted only for its shape.
Cloud shapeFrom(const Source& source, const Ranks& ranks);

/// The first text of any process that is not empty.
std::string firstAmong(const std::string& own, const Ranks& ranks);

/// Sends some rows to each process, and returns those that arrive, by their senders.
Arrays exchangedRows(const Arrays& arrays, const Mail<Id>& rows, const Ranks& ranks);

/// Adds to `to` some rows of the arrays whose names are not taken. The rows count on from one of
/// the execution's owners to the next, and never fall.
void fetchRows(const Arrays& from, const Id* rows, int rowCount, Arrays& to,
               const Execution& execution);

} // namespace powercells
