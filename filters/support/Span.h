#pragma once

namespace powercells {

/// Some items of an array that is kept elsewhere.
template <typename Item>
struct Span {
  Item* first = nullptr;
  int length = 0;

  Item* begin() const { return first; }
  Item* end() const { return first + length; }
  int size() const { return length; }
  bool empty() const { return length == 0; }
  Item& operator[](int k) const { return first[k]; }
  /// For a polygon: the index may go up to twice round.
  Item& round(int k) const { return first[k < length ? k : k - length]; }
};

} // namespace powercells
