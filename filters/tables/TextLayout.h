#pragma once

#include "settings/Request.h"
#include "support/Execution.h"
#include "tables/TextRecords.h"

#include <optional>

namespace powercells {

using Fields = std::vector<std::string>;

/// A header, and the rows below it.
struct TextLayout {
  Fields names;
  TextRecords records;
  int headerLine = 0;
  /// Whether the reader takes the header for a comment.
  bool readerMissesHeader = false;

  /// The next record that is no comment.
  bool nextRow(Fields& fields);

  /// Why the rows do not fit the header, as a message. Empty if they do.
  std::string mismatch(const Execution& execution) const;
};

/// The reader's own settings are tried first, and then the usual delimiters, with the header on any
/// of the first lines, commented or not. A header that names what the seeds need comes before any
/// other. Throws InputError if one does, but its rows do not fit it.
std::optional<TextLayout> layoutOf(std::string_view content, const TextFile& reader,
                                   const SeedSettings& settings, Warnings& warnings,
                                   const Execution& execution);

} // namespace powercells
