#include "travel/Front.h"

#include <algorithm>

namespace powercells {
namespace {

/// Up to so many nodes from the start, straight ways are tried too.
constexpr int straightReach = 3;

} // namespace

Front::Front(const Terrain& terrain, const Vector<2>& place) : terrain_(&terrain) {
  const std::optional<Vector<2>> start = terrain.startOf(place);
  if (!start) {
    return;
  }
  start_ = *start;
  const Pixel pixel = start_.cast<int>();
  makeRoomRound(pixel, straightReach + 2);
  const Pixel low = (pixel.array() - straightReach + 1).max(1);
  const Pixel high = (pixel.array() + straightReach).min(terrain.size().array() - 1);
  for (Pixel node = low; node.y() <= high.y(); ++node.y()) {
    for (node.x() = low.x(); node.x() <= high.x(); ++node.x()) {
      Vector<2> way = node.cast<double>() - start_;
      way.x() *= terrain.aspectAt(pixel.y());
      const Eigen::Matrix<std::int16_t, 2, 1> heading =
          (0x1p14 * way.normalized()).cast<std::int16_t>();
      offer(node, timeOfStraightWayTo(node), {heading.x(), heading.y()});
    }
  }
}

/// A way through a corner is taken to pass it on one side, and so never slips between two pixels.
float Front::timeOfStraightWayTo(const Pixel& node) const {
  Pixel pixel = start_.cast<int>();
  const Vector<2> way = node.cast<double>() - start_;
  const float aspect = (terrain_->aspectAt(pixel.y()) + terrain_->aspectAt(node.y())) / 2;
  double friction = 0;
  for (double done = 0; done < 1 && friction < infinity;) {
    Vector<2> exits;
    for (int axis = 0; axis < 2; ++axis) {
      exits[axis] = way[axis] == 0
                        ? infinity
                        : (pixel[axis] + (way[axis] > 0 ? 1 : 0) - start_[axis]) / way[axis];
    }
    const int axis = exits.x() < exits.y() ? 0 : 1;
    const double next = std::min(exits[axis], 1.0);
    const int index = terrain_->indexOf(pixel);
    friction += terrain_->isOpen(index) ? (next - done) * terrain_->frictionOf(index) : HUGE_VAL;
    done = next;
    pixel[axis] += way[axis] > 0 ? 1 : -1;
  }
  return static_cast<float>(friction * Vector<2>(aspect * way.x(), way.y()).norm());
}

void Front::makeRoomRound(const Pixel& node, int nodes) {
  const Pixel room = (sizes_.array() / 2).max(12);
  const bool isFirst = arrivals_.empty();
  Pixel low = isFirst ? node : lowest_;
  Pixel end = isFirst ? node : Pixel(lowest_ + sizes_);
  for (int axis = 0; axis < 2; ++axis) {
    low[axis] = node[axis] - nodes < low[axis] ? std::max(low[axis] - room[axis], 0) : low[axis];
    end[axis] = node[axis] + nodes >= end[axis]
                    ? std::min(end[axis] + room[axis], terrain_->size()[axis] + 1)
                    : end[axis];
  }
  const Pixel sizes = end - low;
  std::vector<Arrival> arrivals(sizes.prod());
  for (int row = 0; row < sizes_.y(); ++row) {
    std::copy_n(&arrivals_[slotOf(lowest_ + Pixel(0, row))], sizes_.x(),
                &arrivals[lowest_.x() - low.x() + sizes.x() * (lowest_.y() + row - low.y())]);
  }
  arrivals_ = std::move(arrivals);
  lowest_ = low;
  sizes_ = sizes;
}

POWERCELLS_INLINE void Front::offer(const Pixel& node, float time,
                                    const std::array<std::int16_t, 2>& heading) {
  Arrival& own = arrivals_[slotOf(node)];
  if (!(time < own.time) || own.status != Arrival::Status::Open) {
    return;
  }
  own.time = time;
  own.heading = heading;
  std::uint32_t bits = 0;
  std::memcpy(&bits, &time, sizeof bits);
  heap_.push_back(std::uint64_t{bits} << 32 | static_cast<std::uint64_t>(node.y()) << 16 |
                  static_cast<std::uint64_t>(node.x()));
  std::push_heap(heap_.begin(), heap_.end(), std::greater());
}

/// As std::pop_heap, but it chooses between two children with no branch.
POWERCELLS_INLINE std::uint64_t Front::takeFirst() {
  std::uint64_t* keys = heap_.data();
  const std::uint64_t first = keys[0];
  const std::size_t last = heap_.size() - 1;
  const std::uint64_t moved = keys[last];
  std::size_t hole = 0;
  for (std::size_t child = 1; child < last; child = 2 * hole + 1) {
    child += keys[child + 1] < keys[child] ? 1 : 0;
    keys[hole] = keys[child];
    hole = child;
  }
  for (; hole > 0 && moved < keys[(hole - 1) / 2]; hole = (hole - 1) / 2) {
    keys[hole] = keys[(hole - 1) / 2];
  }
  keys[hole] = moved;
  heap_.pop_back();
  return first;
}

std::optional<Front::Reached> Front::reachNext() {
  const std::uint64_t key = takeFirst();
  const Pixel node = nodeIn(key);
  Arrival& own = arrivals_[slotOf(node)];
  if (own.status != Arrival::Status::Open) {
    return std::nullopt;
  }
  reached_.push_back(static_cast<std::uint32_t>(key));
  const int above = terrain_->indexOf(node);
  const int below = above - terrain_->size().x();
  const std::array round{terrain_->frictionOf(below - 1), terrain_->frictionOf(below),
                         terrain_->frictionOf(above - 1), terrain_->frictionOf(above)};
  if (std::min(round[0], round[3]) == HUGE_VALF
          ? std::max(round[1], round[2]) < HUGE_VALF
          : std::min(round[1], round[2]) == HUGE_VALF && std::max(round[0], round[3]) < HUGE_VALF) {
    own.status = Arrival::Status::DeadEnd;
    return std::nullopt;
  }
  own.status = Arrival::Status::Known;
  float slowest = 0;
  for (const float friction : round) {
    slowest = std::max(slowest, friction < HUGE_VALF ? friction : 0);
  }
  return Reached{node, own.time, 2 * slowest * std::max(terrain_->aspectAt(node.y()), 1.0F), round};
}

void Front::spreadFrom(const Reached& from) {
  const Pixel& node = from.node;
  if (const Pixel own = node - lowest_; own.minCoeff() < 1 || (sizes_ - own).minCoeff() < 2) {
    makeRoomRound(node, 1);
  }
  const Arrival* here = &arrivals_[slotOf(node)];
  const std::array sides{terrain_->aspectAt(node.y()), 1.0F};
  const std::array strides{1, sizes_.x()};
  const Eigen::Vector2f spoke = (node.cast<double>() - start_).cast<float>();
  const float curvature = 1 / std::max(Eigen::Vector2f(sides[0] * spoke.x(), spoke.y()).norm(),
                                       2 * std::max(sides[0], 1.0F));
  POWERCELLS_UNROLL
  for (int k = 0; k < 4; ++k) {
    const int axis = k / 2;
    const int sign = 2 * (k % 2) - 1;
    const int ahead = sign * strides[axis];
    if (here[ahead].status != Arrival::Status::Open) {
      continue;
    }
    const float length = sides[axis];
    const float width = sides[1 - axis];
    float best = HUGE_VALF;
    std::array<std::int16_t, 2> heading = here->heading;
    POWERCELLS_UNROLL
    for (int side = 0; side < 2; ++side) {
      const float friction = from.frictions[axis == 0 ? k % 2 + 2 * side : side + 2 * (k % 2)];
      const int aside = (2 * side - 1) * strides[1 - axis];
      const Arrival& other = here[aside];
      const float slope =
          other.status == Arrival::Status::Known ? (from.time - other.time) / width : 0;
      const float squared = friction * friction - slope * slope;
      const bool isBetween = slope > 0 && length * length * slope * slope < width * width * squared;
      if (!isBetween || friction == HUGE_VALF) {
        heading = friction * length < best ? here->heading : heading;
        best = std::min(best, friction * length);
        continue;
      }
      const float forward = std::sqrt(squared);
      const float share = length * slope / (width * forward);
      const float time = length * forward -
                         share * (1 - share) * width * width * curvature * squared / (2 * friction);
      if (time < best) {
        best = std::max(time, 0.0F);
        for (int c = 0; c < 2; ++c) {
          heading[c] = static_cast<std::int16_t>(
              here->heading[c] +
              static_cast<int>(share * static_cast<float>(other.heading[c] - here->heading[c])));
        }
      }
    }
    offer(node + sign * Pixel::Unit(axis), from.time + best, heading);
  }
  const float diagonal = std::sqrt(sides[0] * sides[0] + 1);
  POWERCELLS_UNROLL
  for (int k = 0; k < 4; ++k) {
    offer(node + Pixel(2 * (k % 2) - 1, 2 * (k / 2) - 1), from.time + diagonal * from.frictions[k],
          here->heading);
  }
}

} // namespace powercells
