#include "adapters/output/JsonValues.h"

#include "adapters/tables/TextDecoding.h"

#include <vtkDataArray.h>
#include <vtkVariant.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace powercells {
namespace {

template <typename Real>
void appendReal(Real number, std::string& json) {
  if (!std::isfinite(number)) {
    json += "null";
    return;
  }
  std::array<char, 32> digits{};
  const std::string written(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  json += written;
  // A reader chooses the type of a column by how its numbers look.
  json += written.find_first_of(".e") == std::string::npos ? ".0" : "";
}

void appendVariant(const vtkVariant& value, std::string& json) {
  if (value.IsFloat()) {
    appendReal(value.ToFloat(), json);
  } else if (value.IsDouble()) {
    appendReal(value.ToDouble(), json);
  } else if (value.IsUnsignedLong() || value.IsUnsignedLongLong()) {
    json += std::to_string(value.ToUnsignedLongLong());
  } else if (value.IsNumeric()) {
    json += std::to_string(value.ToLongLong());
  } else if (value.ToString().empty()) {
    json += "null";
  } else {
    appendJson(value.ToString(), json);
  }
}

} // namespace

void appendJson(double number, std::string& json) {
  appendReal(number, json);
}

void appendJson(const std::string& letters, std::string& json) {
  const bool isPlain = std::all_of(letters.begin(), letters.end(),
                                   [](unsigned char letter) { return letter < 0x80; });
  json += '"';
  for (const char letter : isPlain ? letters : decoded(letters).utf8) {
    if (const auto code = static_cast<unsigned char>(letter); code < 0x20) {
      json += {'\\', 'u', '0', '0', "01"[code / 16], "0123456789abcdef"[code % 16]};
    } else {
      json += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    }
  }
  json += '"';
}

void appendJson(vtkAbstractArray* array, vtkIdType row, std::string& json) {
  const int components = array->GetNumberOfComponents();
  json += components > 1 ? "[" : "";
  for (int k = 0; k < components; ++k) {
    json += k > 0 ? "," : "";
    appendVariant(array->GetVariantValue(row * components + k), json);
  }
  json += components > 1 ? "]" : "";
}

} // namespace powercells
