#include "adapters/tables/TextDecoding.h"

#include <string_view>

namespace powercells {
namespace {

void appendUtf8(unsigned code, std::string& text) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((tail > 0 ? 0xff80U >> tail : 0) | code >> (6 * tail));
  for (int k = tail - 1; k >= 0; --k) {
    text += static_cast<char>(0x80U | (code >> (6 * k) & 0x3fU));
  }
}

bool isUtf8(const std::string& bytes) {
  int owed = 0;
  for (const unsigned char byte : bytes) {
    if ((owed > 0) != (byte >> 6U == 2)) {
      return false;
    }
    owed = owed > 0 ? owed - 1 : byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : byte >= 0xc0 ? 1 : 0;
  }
  return owed == 0;
}

std::string fromUtf16(const std::string& bytes, int highByte) {
  const auto unitAt = [&](std::size_t at) {
    return unsigned{static_cast<unsigned char>(bytes[at + highByte])} << 8U |
           static_cast<unsigned char>(bytes[at + 1 - highByte]);
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    unsigned code = unitAt(at);
    if (code >> 10U == 0x36 && at + 3 < bytes.size()) {
      code = 0x10000 + ((code & 0x3ffU) << 10U | (unitAt(at += 2) & 0x3ffU));
    }
    appendUtf8(code, text);
  }
  return text;
}

std::string fromWindows1252(const std::string& bytes) {
  constexpr std::u16string_view from128 = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string text;
  for (const unsigned char byte : bytes) {
    appendUtf8(byte >= 128 && byte < 160 ? from128[byte - 128] : byte, text);
  }
  return text;
}

/// Western words have an accent here and there. In Cyrillic, Greek, Chinese, Japanese or Korean at
/// least every other byte of a word is beyond ASCII.
bool looksWestern(const std::string& bytes) {
  int length = 0;
  int high = 0;
  int run = 0;
  double excess = 0;
  for (const unsigned char byte : bytes + ' ') {
    run = byte >= 128 ? run + 1 : 0;
    if (run > 2) {
      return false;
    }
    if (byte >= 64) {
      ++length;
      high += byte >= 128 ? 1 : 0;
      continue;
    }
    // A letter by itself is a word, or a unit, in many languages.
    excess += high > 0 && (high > 1 || length > 2) ? high - 0.49 * length : 0;
    length = high = 0;
  }
  return excess <= 0;
}

} // namespace

DecodedText decoded(std::string bytes) {
  if (bytes.size() >= 2 && (bytes[0] == '\0' || bytes.compare(0, 2, "\xfe\xff") == 0)) {
    return {fromUtf16(bytes, 0)};
  }
  if (bytes.size() >= 2 && (bytes[1] == '\0' || bytes.compare(0, 2, "\xff\xfe") == 0)) {
    return {fromUtf16(bytes, 1)};
  }
  if (isUtf8(bytes)) {
    return {std::move(bytes)};
  }
  return {fromWindows1252(bytes), !looksWestern(bytes)};
}

} // namespace powercells
