#pragma once

#include <string>

namespace powercells {

struct DecodedText {
  std::string utf8;
  /// Whether it was read as Western text, but looks like another script in a code page of its own.
  bool mayBeGarbled = false;
};

/// From UTF-8, UTF-16 or else Windows-1252, which holds Latin-1.
DecodedText decoded(std::string bytes);

} // namespace powercells
