#include "blocks/Parcel.h"

namespace powercells {
namespace {

template <typename Item>
void appendList(const std::vector<Item>& items, std::vector<char>& bytes) {
  const std::size_t size = items.size();
  const auto append = [&bytes](const void* first, std::size_t length) {
    bytes.insert(bytes.end(), static_cast<const char*>(first),
                 static_cast<const char*>(first) + length);
  };
  append(&size, sizeof size);
  append(items.data(), size * sizeof(Item));
}

/// Returns the bytes that follow.
template <typename Item>
const char* readList(const char* bytes, std::vector<Item>& items) {
  std::size_t size = 0;
  std::copy_n(bytes, sizeof size, reinterpret_cast<char*>(&size));
  items.resize(size);
  std::copy_n(bytes + sizeof size, size * sizeof(Item), reinterpret_cast<char*>(items.data()));
  return bytes + sizeof size + size * sizeof(Item);
}

} // namespace

template <int D>
Parcels<D> exchanged(const Parcels<D>& parcels, const Ranks& ranks) {
  Mail<char> sent;
  for (const auto& [rank, parcel] : parcels) {
    appendList(parcel.ghosts, sent[rank]);
    appendList(parcel.clearances, sent[rank]);
    appendList(parcel.cutShort, sent[rank]);
  }
  Parcels<D> received;
  for (const auto& [rank, bytes] : ranks.exchange(std::move(sent))) {
    Parcel<D>& parcel = received[rank];
    const char* next = readList(bytes.data(), parcel.ghosts);
    next = readList(next, parcel.clearances);
    readList(next, parcel.cutShort);
  }
  return received;
}

POWERCELLS_INSTANTIATE(exchanged);

} // namespace powercells
