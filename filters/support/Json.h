#pragma once

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <cmath>
#include <string>

namespace powercells {

/// RapidJSON's writer, with the text that it writes.
class Json : private rapidjson::StringBuffer, public rapidjson::Writer<rapidjson::StringBuffer> {
public:
  Json() : Writer(static_cast<rapidjson::StringBuffer&>(*this)) {}

  std::string written() const { return {GetString(), GetSize()}; }

  Json& key(const std::string& name) {
    add(name);
    return *this;
  }

  /// Text must be in UTF-8.
  void add(const std::string& text) { String(text.data(), static_cast<unsigned>(text.size())); }
  void add(double number) { std::isfinite(number) ? Double(number) : Null(); }

  template <typename Items, typename Add>
  void list(Items& items, const Add& add) {
    StartArray();
    for (auto& item : items) {
      add(item);
    }
    EndArray();
  }
};

} // namespace powercells
