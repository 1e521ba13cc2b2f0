#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace powercells {

/// Joins its arguments as a stream would print them.
template <typename... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  (stream << ... << parts);
  return stream.str();
}

/// Input that cannot be used. The message names the cause and the remedy, in the user's terms.
class InputError : public std::runtime_error {
public:
  template <typename... Parts>
  explicit InputError(const char* first, const Parts&... rest)
      : std::runtime_error(text(first, rest...)) {}
};

/// A solver's time is up.
class OutOfTime : public std::exception {};

/// The user asked to stop.
class Aborted : public std::exception {};

} // namespace powercells
