#pragma once

// Updates of plain integers from several threads, whose outcome does not depend on their order.

#include <atomic>

namespace powercells {

/// C++17 has no std::atomic_ref, but a lock-free atomic is its integer and nothing else.
template <typename Integer>
std::atomic<Integer>& asAtomic(Integer& target) {
  static_assert(std::atomic<Integer>::is_always_lock_free &&
                sizeof(std::atomic<Integer>) == sizeof(Integer));
  return reinterpret_cast<std::atomic<Integer>&>(target);
}

template <typename Integer>
void lowerTo(Integer& target, Integer value) {
  Integer seen = asAtomic(target).load(std::memory_order_relaxed);
  while (value < seen &&
         !asAtomic(target).compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
  }
}

template <typename Integer>
void raiseTo(Integer& target, Integer value) {
  Integer seen = asAtomic(target).load(std::memory_order_relaxed);
  while (value > seen &&
         !asAtomic(target).compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
  }
}

} // namespace powercells
