#pragma once

#include <optional>
#include <string_view>

namespace powercells {

/// Takes a number from the start of some text, as std::from_chars does: in any locale, correctly
/// rounded, with no space or plus sign before it. Takes nothing if no double is near it.
std::optional<double> takeDecimal(std::string_view& text);

} // namespace powercells
