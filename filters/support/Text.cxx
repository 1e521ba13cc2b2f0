#include "support/Text.h"

#include <fast_float/fast_float.h>
#include <rapidjson/encodedstream.h>
#include <rapidjson/memorystream.h>
#include <rapidjson/stringbuffer.h>

#include <array>
#include <charconv>
#include <cmath>

namespace powercells {

std::string decoded(const std::string& bytes) {
  using namespace rapidjson;
  MemoryStream raw(bytes.data(), bytes.size());
  AutoUTFInputStream<unsigned, MemoryStream> unicode(raw);
  StringBuffer utf8;
  bool isUnicode = true;
  while (isUnicode && (unicode.Peek() != 0 || raw.Tell() < bytes.size())) {
    isUnicode = Transcoder<AutoUTF<unsigned>, UTF8<>>::Transcode(unicode, utf8);
  }
  if (!isUnicode) {
    // Excel saves this by default, and no library that is only headers reads it.
    constexpr std::u16string_view from128 = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
    utf8.Clear();
    for (const unsigned char byte : bytes) {
      UTF8<>::Encode(utf8, byte >= 128 && byte < 160 ? from128[byte - 128] : byte);
    }
  }
  return {utf8.GetString(), utf8.GetSize()};
}

std::optional<double> takeDecimal(std::string_view& text) {
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  const std::string_view taken = text.substr(0, end - text.data());
  if (error == std::errc::invalid_argument ||
      (std::isinf(value) && taken.find_first_of("iI") == std::string_view::npos)) {
    return std::nullopt;
  }
  text.remove_prefix(taken.size());
  return value;
}

double asItIsPrinted(float number) {
  std::array<char, 32> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  std::string_view printed(digits.data(), end - digits.data());
  return takeDecimal(printed).value_or(number);
}

} // namespace powercells
