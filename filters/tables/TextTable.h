#pragma once

#include "data/Arrays.h"
#include "tables/TextLayout.h"

namespace powercells {

/// The table in the bytes of a file, or nothing if it has no header. Throws InputError if its rows
/// do not fit its header.
std::optional<Data> tableIn(const std::string& bytes, const TextFile& reader,
                            const SeedSettings& settings, Warnings& warnings,
                            const Execution& execution);

/// The same from the file itself, or nothing if the table that another reader made of it must do.
///
/// ParaView's reader turns blank fields into 0 and drops those beyond the width of the first line,
/// without a word, so its table cannot be trusted.
std::optional<Data> asTheFileHasIt(const Data& given, const TextFile& file,
                                   const SeedSettings& settings, Warnings& warnings,
                                   const Execution& execution);

} // namespace powercells
