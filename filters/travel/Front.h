#pragma once

#include "travel/Terrain.h"

#include <cstdint>
#include <cstring>

namespace powercells {

/// The least times from one place to the nodes round it, by fast marching.
///
/// A way reaches a node straight across one pixel, from a point between two nodes that are known
/// (Tsitsiklis 1995). The time there allows for the curvature of a front from that far off, which
/// leaves an error of the second order on even ground.
class Front {
public:
  struct Arrival {
    float time = HUGE_VALF;
    /// The way in which it left the start, in units of 2⁻¹⁴. It is shorter where ways meet.
    std::array<std::int16_t, 2> heading{};
    /// A node at which closed pixels touch by their corners is reached, but no way passes it.
    enum class Status : std::uint8_t { Open, Known, DeadEnd } status = Status::Open;

    Vector<2> way() const { return 0x1p-14 * Vector<2>(heading[0], heading[1]); }
  };

  Front() = default;
  /// It reaches nothing if the place is not on open ground. The terrain must outlive it.
  Front(const Terrain& terrain, const Vector<2>& place);

  /// In grid units.
  const Vector<2>& start() const { return start_; }
  /// Of the next node. Infinite once it has ended.
  float nextTime() const { return heap_.empty() ? HUGE_VALF : timeIn(heap_[0]); }

  /// Reaches all nodes up to a time. It goes on from those where goesOn(node, time, margin) is
  /// true. The margin is the most that two pixels there can take.
  template <typename GoesOn>
  void advance(float until, const GoesOn& goesOn) {
    while (!heap_.empty() && timeIn(heap_[0]) <= until) {
      if (const std::optional<Reached> next = reachNext();
          next && goesOn(next->node, next->time, next->margin)) {
        spreadFrom(*next);
      }
    }
  }

  /// In the order of their times.
  int reachedCount() const { return count(reached_); }
  Pixel reachedAt(int k) const { return nodeIn(reached_[k]); }

  /// Calls visit(node) for the same, in the order of the grid.
  template <typename Visit>
  void forEachInRows(const Visit& visit) const {
    const Arrival* own = arrivals_.data();
    for (int y = 0; y < sizes_.y(); ++y) {
      for (int x = 0; x < sizes_.x(); ++x, ++own) {
        if (own->status != Arrival::Status::Open) {
          visit(Pixel(lowest_.x() + x, lowest_.y() + y));
        }
      }
    }
  }

  /// It has an infinite time unless the node is reached.
  const Arrival& at(const Pixel& node) const {
    static constexpr Arrival none;
    const Pixel own = node - lowest_;
    const bool isKept = (own.array() >= 0).all() && (own.array() < sizes_.array()).all();
    return isKept && arrivals_[slotOf(node)].status != Arrival::Status::Open
               ? arrivals_[slotOf(node)]
               : none;
  }

private:
  struct Reached {
    Pixel node;
    float time;
    float margin;
    /// Of the pixels round it, with x running fastest.
    std::array<float, 4> frictions;
  };

  /// A key has a time in its upper half, so that it has that order, and a node in the lower.
  static float timeIn(std::uint64_t key) {
    const auto bits = static_cast<std::uint32_t>(key >> 32);
    float time = 0;
    std::memcpy(&time, &bits, sizeof time);
    return time;
  }
  static Pixel nodeIn(std::uint64_t key) {
    return {static_cast<int>(key & 0xffff), static_cast<int>(key >> 16 & 0xffff)};
  }

  int slotOf(const Pixel& node) const {
    return node.x() - lowest_.x() + sizes_.x() * (node.y() - lowest_.y());
  }
  void makeRoomRound(const Pixel& node, int nodes);
  float timeOfStraightWayTo(const Pixel& node) const;
  void offer(const Pixel& node, float time, const std::array<std::int16_t, 2>& heading);
  std::uint64_t takeFirst();
  std::optional<Reached> reachNext();
  void spreadFrom(const Reached& from);

  const Terrain* terrain_ = nullptr;
  Vector<2> start_ = Vector<2>::Zero();
  /// A window of the grid, which grows.
  Pixel lowest_ = Pixel::Zero();
  Pixel sizes_ = Pixel::Zero();
  std::vector<Arrival> arrivals_;
  std::vector<std::uint64_t> heap_;
  std::vector<std::uint32_t> reached_;
};

} // namespace powercells
