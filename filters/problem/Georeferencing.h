#pragma once

#include "problem/DataByRole.h"

namespace powercells {

/// Brings all inputs into the coordinate system of Input, and settles whether they lie on the
/// globe. If so, their longitudes are brought into one range. The request is given the data that
/// results. Throws InputError for an input that cannot be placed on the
/// other's map.
void georeference(Request& request, DataByRole& inputs, Warnings& warnings, const Ranks& ranks);

struct SeedsOnMap {
  Cloud seeds;
  /// From the input's system to that of the seeds, unless they are in the same.
  std::optional<Reprojection> toSeeds;
};

/// For labelling an input. Seeds are brought into its system, but a diagram holds only in its own.
SeedsOnMap placedOnTheMapOf(Source input, Source source, const Cloud& seeds, const Context& context,
                            const Ranks& ranks);

} // namespace powercells
