#pragma once

// Updates of plain integers from several threads, whose outcome does not depend on their order.

namespace powercells {

template <typename Integer>
void lowerTo(Integer& target, Integer value) {
  Integer seen = __atomic_load_n(&target, __ATOMIC_RELAXED);
  while (value < seen && !__atomic_compare_exchange_n(&target, &seen, value, true, __ATOMIC_RELAXED,
                                                      __ATOMIC_RELAXED)) {
  }
}

template <typename Integer>
void setBits(Integer& target, Integer bits) {
  if ((__atomic_load_n(&target, __ATOMIC_RELAXED) & bits) != bits) {
    __atomic_fetch_or(&target, bits, __ATOMIC_RELAXED);
  }
}

} // namespace powercells
