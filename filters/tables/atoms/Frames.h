#pragma once

#include "support/Execution.h"

#include <istream>
#include <optional>

namespace powercells {

enum class AtomFormat { LammpsDump, Xyz, Pdb };

/// Where one snapshot of some atoms lies in a file.
struct AtomFrame {
  std::streamoff begin = 0;
  std::streamoff end = 0;
  /// From 1.
  std::int64_t firstLine = 1;
  /// A dump's own count of steps.
  std::optional<double> timestep{};
  /// The last CRYST1 record of a PDB file, which need not be within the model.
  std::string cell{};
};

struct AtomFrames {
  AtomFormat format = AtomFormat::Xyz;
  std::vector<AtomFrame> whole;
  /// Each names a frame that is broken, and says how.
  std::vector<std::string> flaws;
};

/// Goes once through the lines, and keeps none. A first frame that only lacks rows counts as whole
/// if there is no other. Throws InputError if the text is in none of the formats.
AtomFrames framesIn(std::istream& file, const Execution& execution);

} // namespace powercells
