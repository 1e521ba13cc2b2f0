#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <string_view>
#include <vector>

namespace powercells {

/// Another process has met an error, and reports it.
class FailedElsewhere : public std::exception {};

/// Lists of items, by the process that each goes to or comes from.
template <typename Item>
using Mail = std::map<int, std::vector<Item>>;

/// The processes that share a computation; this class itself is one alone. All must make the same
/// exchanges in the same order, outside any parallel loop, and all get the same bits. An exchange
/// throws FailedElsewhere rather than wait for a process that has given up.
class Ranks {
public:
  virtual ~Ranks() = default;

  virtual int size() const { return 1; }
  virtual int own() const { return 0; }

  /// Replaces each value with its sum over all processes.
  virtual void sum(double* /*values*/, std::size_t /*count*/) const {}
  virtual double largestOf(double value) const { return value; }
  /// The bytes of each process.
  virtual std::vector<std::vector<char>> gatherBytes(std::vector<char> bytes) const {
    return {std::move(bytes)};
  }

  /// Gives a place for the bytes that are about to come from a process.
  using RoomFor = std::function<char*(int sender, std::size_t length)>;
  /// Sends bytes to some other processes, which need not know that any are coming.
  virtual void exchangeBytes(const std::map<int, std::string_view>& /*messages*/,
                             const RoomFor& /*roomFor*/) const {}

  template <typename Values>
  void sum(Values& values) const {
    sum(values.data(), values.size());
  }

  double sumOf(double value) const {
    sum(&value, 1);
    return value;
  }

  std::int64_t totalOf(std::int64_t number) const {
    return static_cast<std::int64_t>(sumOf(static_cast<double>(number)));
  }

  bool isTrueOnAny(bool statement) const { return sumOf(statement ? 1 : 0) > 0; }

  /// If each process has a run of so many items: where each run starts, and then the total.
  std::vector<std::int64_t> startsOfRuns(std::int64_t length) const;

  /// The sum over the processes that share this one's host.
  double sumOnHost(double value) const;

  /// The items of all processes, one list after another. They are copied as bytes.
  template <typename Item>
  std::vector<Item> gather(std::vector<Item> items) const {
    if (size() == 1) {
      return items;
    }
    const char* first = reinterpret_cast<const char*>(items.data());
    std::vector<Item> all;
    for (const std::vector<char>& bytes :
         gatherBytes({first, first + items.size() * sizeof(Item)})) {
      const auto* start = reinterpret_cast<const Item*>(bytes.data());
      all.insert(all.end(), start, start + bytes.size() / sizeof(Item));
    }
    return all;
  }

  /// What all processes, this one too, have for this one. Empty lists are not sent.
  template <typename Item>
  Mail<Item> exchange(Mail<Item> sent) const {
    Mail<Item> received;
    std::map<int, std::string_view> messages;
    for (auto& [receiver, items] : sent) {
      if (!items.empty() && receiver == own()) {
        received[receiver] = std::move(items);
      } else if (!items.empty()) {
        messages[receiver] = {reinterpret_cast<const char*>(items.data()),
                              items.size() * sizeof(Item)};
      }
    }
    exchangeBytes(messages, [&received](int sender, std::size_t length) {
      received[sender].resize(length / sizeof(Item));
      return reinterpret_cast<char*>(received[sender].data());
    });
    return received;
  }

  struct Share {
    int begin;
    int end;

    int size() const { return end - begin; }
    bool has(int item) const { return begin <= item && item < end; }
  };

  /// This process's run of some items.
  Share shareOf(int items) const {
    const auto startOf = [&](std::int64_t rank) { return static_cast<int>(rank * items / size()); };
    return {startOf(own()), startOf(own() + 1)};
  }
};

inline const Ranks oneRank;

} // namespace powercells
