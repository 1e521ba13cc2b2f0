#pragma once

#include "data/Arrays.h"
#include "tables/atoms/Frames.h"

namespace powercells {

/// A vertex for each atom of a frame, with its columns. The fields have its box. Throws InputError
/// if the frame's text is not as its format has it.
Data atomsIn(std::istream& file, AtomFormat format, const AtomFrame& frame, Warnings& warnings,
             const Execution& execution);

// Each format gives points, arrays and fields.

/// Plain, or extended by the keys Properties, Lattice, Origin and pbc.
Data atomsOfXyz(std::string_view content, std::int64_t firstLine, Warnings& warnings,
                const Execution& execution);

Data atomsOfPdb(std::string_view content, const AtomFrame& frame, const Execution& execution);

} // namespace powercells
