#include "blocks/Parcel.h"

namespace powercells {
namespace {

struct ParcelHead {
  int ghostCount;
  int clearanceCount;
  int isCutShort;
};

template <typename Item>
void appendBytes(const Item* items, int size, std::vector<char>& bytes) {
  const char* first = reinterpret_cast<const char*>(items);
  bytes.insert(bytes.end(), first, first + size * sizeof(Item));
}

/// Returns the bytes that follow.
template <typename Item>
const char* readBytes(const char* bytes, Item* items, int size) {
  std::copy_n(bytes, size * sizeof(Item), reinterpret_cast<char*>(items));
  return bytes + size * sizeof(Item);
}

} // namespace

template <int D>
Parcels<D> exchanged(const Parcels<D>& parcels, const Ranks& ranks) {
  Mail<char> sent;
  for (const auto& [rank, parcel] : parcels) {
    const ParcelHead head{count(parcel.ghosts), count(parcel.clearances), parcel.isCutShort};
    appendBytes(&head, 1, sent[rank]);
    appendBytes(parcel.ghosts.data(), head.ghostCount, sent[rank]);
    appendBytes(parcel.clearances.data(), head.clearanceCount, sent[rank]);
  }
  Parcels<D> received;
  for (const auto& [rank, bytes] : ranks.exchange(std::move(sent))) {
    ParcelHead head{};
    const char* next = readBytes(bytes.data(), &head, 1);
    Parcel<D>& parcel = received[rank];
    parcel.ghosts.resize(head.ghostCount);
    parcel.clearances.resize(head.clearanceCount);
    parcel.isCutShort = head.isCutShort != 0;
    next = readBytes(next, parcel.ghosts.data(), head.ghostCount);
    readBytes(next, parcel.clearances.data(), head.clearanceCount);
  }
  return received;
}

template Parcels<2> exchanged(const Parcels<2>&, const Ranks&);
template Parcels<3> exchanged(const Parcels<3>&, const Ranks&);

} // namespace powercells
