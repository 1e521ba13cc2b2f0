#pragma once

#include "support/System.h"

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace powercells {

template <typename T>
struct BufferAllocator : std::allocator<T> {
  template <typename U>
  struct rebind {
    using other = BufferAllocator<U>;
  };

  T* allocate(std::size_t size) {
    T* start = std::allocator<T>::allocate(size);
    adviseHugePages(start, size * sizeof(T));
    return start;
  }

  template <typename U>
  void construct(U* place) {
    ::new (place) U;
  }

  template <typename U, typename... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    ::new (place) U(std::forward<Arguments>(arguments)...);
  }
};

/// A vector whose `resize` leaves new items unset, so that the threads which fill it are the first
/// to touch its memory.
template <typename T>
using Buffer = std::vector<T, BufferAllocator<T>>;

/// An empty vector with room on huge pages, for one thread to fill.
template <typename T>
std::vector<T> withRoomFor(std::size_t size) {
  std::vector<T> items;
  items.reserve(size);
  adviseHugePages(items.data(), size * sizeof(T));
  return items;
}

/// The same, filled with default values.
template <typename T>
std::vector<T> largeVector(std::size_t size) {
  std::vector<T> items = withRoomFor<T>(size);
  items.resize(size);
  return items;
}

/// Resizes a buffer in place. If it shrinks by much, the memory beyond is no longer held.
template <typename T>
void resizeAndRelease(Buffer<T>& buffer, std::size_t size) {
  const std::size_t before = buffer.size();
  buffer.resize(size);
  if (before > size + (1U << 14U)) {
    releasePages(buffer.data() + size, (before - size) * sizeof(T));
  }
}

} // namespace powercells
