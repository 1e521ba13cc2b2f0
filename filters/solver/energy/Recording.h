#pragma once

#include "medium/State.h"
#include "support/Spool.h"

#include <optional>

namespace powercells {

/// The generators of a solver's states, for as many rows of its history as there is room.
template <int D>
class Recording {
public:
  /// The wanted row, if not negative, is sure to be kept.
  explicit Recording(int wantedRow) : wantedRow_(wantedRow) {}

  /// For a history that starts afresh.
  void clear() { *this = Recording(wantedRow_); }

  /// Call for every row in turn.
  void add(const State<D>& state) {
    const Row row{spool_.size(), state.size(), state.idCount, count(state.prices)};
    if (rowsSeen_ == 0 &&
        wantedRow_ * static_cast<double>(row.generatorBytes()) > Spool::capacity / 2.0) {
      firstRow_ = wantedRow_;
    }
    if (rowsSeen_ == wantedRow_) {
      wanted_ = state;
      wanted_->moments = {};
    }
    fixedCount_ = state.fixedCount;
    if (rowsSeen_++ >= firstRow_ && spool_.append(state.generators.data(), row.generatorBytes()) &&
        spool_.append(state.seedIds.data(), row.idBytes()) &&
        (row.priceCount == 0 || spool_.append(state.prices.data(), row.priceBytes()))) {
      rows_.push_back(row);
    }
  }

  /// Not evaluated. Nothing if that row was not kept.
  std::optional<State<D>> stateAt(int index) const {
    if (index == wantedRow_) {
      return wanted_;
    }
    if (index < firstRow_ || index - firstRow_ >= count(rows_)) {
      return std::nullopt;
    }
    const Row& row = rows_[index - firstRow_];
    State<D> state(Generators<D>(row.size), fixedCount_);
    state.idCount = row.idCount;
    state.prices.resize(row.priceCount);
    const bool isRead =
        spool_.read(row.start, state.generators.data(), row.generatorBytes()) &&
        spool_.read(row.start + row.generatorBytes(), state.seedIds.data(), row.idBytes()) &&
        (row.priceCount == 0 || spool_.read(row.start + row.generatorBytes() + row.idBytes(),
                                            state.prices.data(), row.priceBytes()));
    return isRead ? std::optional(std::move(state)) : std::nullopt;
  }

private:
  struct Row {
    std::size_t start;
    int size;
    SeedId idCount;
    int priceCount;

    std::size_t generatorBytes() const { return size * sizeof(Generator<D>); }
    std::size_t idBytes() const { return size * sizeof(SeedId); }
    std::size_t priceBytes() const { return priceCount * sizeof(double); }
  };

  int wantedRow_;
  std::optional<State<D>> wanted_;
  int firstRow_ = 0;
  int rowsSeen_ = 0;
  int fixedCount_ = 0;
  std::vector<Row> rows_;
  Spool spool_;
};

} // namespace powercells
