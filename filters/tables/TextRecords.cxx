#include "tables/TextRecords.h"

#include "tables/TextFields.h"

#include <algorithm>

namespace powercells {

std::string TextRecords::takeField() {
  std::string field;
  // A quote within a word is a letter.
  bool isInAWord = false;
  for (bool isQuoted = false; !rest_.empty(); rest_.remove_prefix(1)) {
    const char letter = rest_[0];
    const bool isQuote = letter == dialect_.quote && letter != 0;
    if (isQuoted && isQuote && rest_.size() > 1 && rest_[1] == letter) {
      field += letter;
      rest_.remove_prefix(1);
    } else if (isQuote && (isQuoted || (!isInAWord && trimmed(field).empty()))) {
      isQuoted = !isQuoted;
    } else if (!isQuoted && dialect_.commentMarks.find(letter) != std::string::npos) {
      skip(restOfLine().size());
      break;
    } else if (isQuoted || (letter != '\n' && letter != '\r' &&
                            dialect_.delimiters.find(letter) == std::string::npos)) {
      field += letter;
      isInAWord = isInAWord || isQuote;
      line_ += letter == '\n' ? 1 : 0;
    } else {
      break;
    }
  }
  return std::string(trimmed(field));
}

void TextRecords::takeSeparator() {
  skip(rest_.substr(0, 2) == "\r\n" ? 2 : std::min<std::size_t>(rest_.size(), 1));
}

bool TextRecords::next(std::vector<std::string>& fields) {
  fields.clear();
  while (fields.empty() && !rest_.empty()) {
    ++line_;
    // ParaView's reader starts no field at an indent, and its columns must be ours.
    skip(std::min(rest_.find_first_not_of(' '), rest_.size()));
    startsWithQuote_ = !rest_.empty() && rest_[0] == dialect_.quote;
    for (bool goesOn = true; goesOn; takeSeparator()) {
      const bool isQuoted = !rest_.empty() && rest_[0] == dialect_.quote;
      if (std::string field = takeField();
          !field.empty() || isQuoted || !dialect_.mergesDelimiters) {
        fields.push_back(std::move(field));
      }
      goesOn = !rest_.empty() && rest_[0] != '\n' && rest_[0] != '\r';
    }
    width_ = static_cast<int>(fields.size());
    while (!fields.empty() && fields.back().empty()) {
      fields.pop_back();
    }
  }
  return !fields.empty();
}

std::string_view TextRecords::peekLine() {
  while (!rest_.empty() && trimmed(restOfLine()).empty()) {
    skip(restOfLine().size());
    takeSeparator();
    ++line_;
  }
  return restOfLine();
}

void TextRecords::skipLine() {
  skip(peekLine().size());
  takeSeparator();
  ++line_;
}

} // namespace powercells
