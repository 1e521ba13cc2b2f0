#pragma once

#include "medium/OutputMedium.h"
#include "problem/DataByRole.h"
#include "problem/SeedInput.h"

namespace powercells {

/// The rows of `Candidates` that a medium has on its list.
struct CandidateRows {
  /// For each on the list. Of rows at one place only the first is.
  std::vector<Id> rows;
  /// Of all rows.
  Arrays arrays;
};

/// Keeps the medium's generators to the candidates, if there are any.
template <int D>
std::optional<CandidateRows> readCandidates(const Request& request, const DataByRole& inputs,
                                            const Frame& frame,
                                            std::shared_ptr<const OutputMedium<D>>& medium,
                                            Warnings& warnings, const Execution& execution);

} // namespace powercells
