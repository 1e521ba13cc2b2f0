#include "data/Packing.h"

#include "data/Arrays.h"

namespace powercells {
namespace {

/// Goes through data in one order, whether pass(start, length) writes those bytes or reads them.
template <typename Pass>
void passAll(Data& data, bool reads, const Pass& pass) {
  const auto passValue = [&](auto& value) { pass(&value, sizeof value); };
  const auto passSize = [&](auto& items) {
    std::size_t size = items.size();
    passValue(size);
    items.resize(size);
  };
  const auto passText = [&](std::string& letters) {
    passSize(letters);
    pass(letters.data(), letters.size());
  };
  const auto passArray = [&](Array& array) {
    passText(array.name);
    passSize(array.componentNames);
    std::for_each(array.componentNames.begin(), array.componentNames.end(), passText);
    passValue(array.type);
    passValue(array.role);
    passValue(array.tag);
    passValue(array.rows);
    passValue(array.width);
    if (reads) {
      array = newArray(array, array.rows);
    }
    if (array.isText()) {
      std::for_each(array.data<std::string>(), array.data<std::string>() + array.size(), passText);
    } else {
      pass(array.values.get(), array.rows * bytesInARowOf(array));
    }
  };
  passValue(data.kind);
  passValue(data.extent);
  passValue(data.origin);
  passValue(data.spacing);
  passValue(data.direction);
  passValue(data.listsFacesApart);
  for (const auto& [name, member] : structureArrays) {
    passArray(data.*member);
  }
  for (Arrays* arrays : {&data.pointArrays, &data.cellArrays, &data.fields}) {
    passSize(*arrays);
    std::for_each(arrays->begin(), arrays->end(), passArray);
  }
}

} // namespace

std::vector<char> packed(Data data) {
  std::size_t size = 0;
  passAll(data, false, [&](void* /*start*/, std::size_t length) { size += length; });
  std::vector<char> bytes;
  bytes.reserve(size);
  passAll(data, false, [&](void* start, std::size_t length) {
    bytes.insert(bytes.end(), static_cast<char*>(start), static_cast<char*>(start) + length);
  });
  return bytes;
}

Data unpacked(const std::vector<char>& bytes) {
  Data data;
  const char* next = bytes.data();
  passAll(data, true, [&](void* start, std::size_t length) {
    std::copy_n(std::exchange(next, next + length), length, static_cast<char*>(start));
  });
  return data;
}

} // namespace powercells
