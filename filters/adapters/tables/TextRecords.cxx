#include "adapters/tables/TextRecords.h"

#include "adapters/tables/TextFields.h"
#include "support/File.h"

#include <algorithm>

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

} // namespace

std::string textOfFile(const std::string& path) {
  std::string bytes = bytesOfFile(path);
  if (bytes.size() >= 2 && (bytes[0] == '\0' || bytes.compare(0, 2, "\xfe\xff") == 0)) {
    return fromUtf16(bytes, 0);
  }
  if (bytes.size() >= 2 && (bytes[1] == '\0' || bytes.compare(0, 2, "\xff\xfe") == 0)) {
    return fromUtf16(bytes, 1);
  }
  if (isUtf8(bytes)) {
    return bytes;
  }
  std::string text;
  for (const unsigned char byte : bytes) {
    appendUtf8(byte, text);
  }
  return text;
}

std::string TextRecords::takeField() {
  std::string field;
  for (bool isQuoted = false; !rest_.empty(); rest_.remove_prefix(1)) {
    const char letter = rest_[0];
    if (isQuoted && rest_.substr(0, 2) == "\"\"") {
      field += letter;
      rest_.remove_prefix(1);
    } else if (letter == '"' && dialect_.hasQuotes && (isQuoted || trimmed(field).empty())) {
      isQuoted = !isQuoted;
    } else if (isQuoted || (letter != '\n' && letter != '\r' &&
                            dialect_.delimiters.find(letter) == std::string::npos)) {
      field += letter;
      line_ += letter == '\n' ? 1 : 0;
    } else {
      break;
    }
  }
  return std::string(trimmed(field));
}

bool TextRecords::next(std::vector<std::string>& fields) {
  fields.clear();
  while (fields.empty() && !rest_.empty()) {
    ++line_;
    for (bool goesOn = true; goesOn;) {
      if (std::string field = takeField(); !field.empty() || !dialect_.mergesDelimiters) {
        fields.push_back(std::move(field));
      }
      goesOn = !rest_.empty() && rest_[0] != '\n' && rest_[0] != '\r';
      rest_.remove_prefix(rest_.substr(0, 2) == "\r\n" ? 2
                                                       : std::min<std::size_t>(rest_.size(), 1));
    }
    while (!fields.empty() && fields.back().empty()) {
      fields.pop_back();
    }
  }
  return !fields.empty();
}

} // namespace powercells
