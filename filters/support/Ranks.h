#pragma once

#include <cstdint>
#include <exception>
#include <vector>

namespace powercells {

/// Another process has met an error, and reports it.
class FailedElsewhere : public std::exception {};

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
  /// The bytes of each process.
  virtual std::vector<std::vector<char>> gatherBytes(std::vector<char> bytes) const {
    return {std::move(bytes)};
  }

  template <typename Values>
  void sum(Values& values) const {
    sum(values.data(), values.size());
  }

  double sumOf(double value) const {
    sum(&value, 1);
    return value;
  }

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
