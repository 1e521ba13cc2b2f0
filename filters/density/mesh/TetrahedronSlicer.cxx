#include "density/mesh/TetrahedronSlicer.h"

namespace powercells {
namespace {

/// As momentsOf sums them, with an axis in each lane.
struct SliceSums {
  double volume = 0;
  double mass = 0;
  Lanes first = 0;
  Lanes second = 0;

  POWERCELLS_INLINE void add(const Lanes& a, const Lanes& b, const Lanes& c, const Lanes& d,
                             double size) {
    const Lanes sum = (a + b) + (c + d);
    const std::array<Lanes, 4> loaded{a[3] * a, b[3] * b, c[3] * c, d[3] * d};
    const Lanes weighted = (loaded[0] + loaded[1]) + (loaded[2] + loaded[3]);
    const Lanes squares = (a * a + b * b) + (c * c + d * d);
    const Lanes cubes = (loaded[0] * a + loaded[1] * b) + (loaded[2] * c + loaded[3] * d);
    volume += size;
    mass += size * sum[3];
    first += size * (sum[3] * sum + weighted);
    second += size * (sum[3] * (sum * sum + squares) + 2 * (sum * weighted + cubes));
  }
};

/// For each set of corners that are inside, as bits: those first, and then their number.
constexpr auto insideFirst = [] {
  std::array<std::array<int, 5>, 16> orders{};
  for (int set = 0; set < 16; ++set) {
    for (int corner = 0, last = 3; corner < 4; ++corner) {
      orders[set][(set >> corner) % 2 == 1 ? orders[set][4]++ : last--] = corner;
    }
  }
  return orders;
}();

/// Corners go in and out whole, since a Lanes that is copied in halves stalls the processor.
struct WaitingParts {
  struct Part {
    std::array<std::array<double, 4>, 4> corners;
    double volume;
    /// The first that may cut it.
    int wall;

    POWERCELLS_INLINE Lanes at(int corner) const { return Lanes::copyOf(corners[corner]); }
  };
  std::array<Part, 2 * mostSlicingWalls + 1> parts;
  int size = 0;

  POWERCELLS_INLINE void push(const Lanes& a, const Lanes& b, const Lanes& c, const Lanes& d,
                              double volume, int wall) {
    Part& part = parts[size++];
    a.store(part.corners[0].data());
    b.store(part.corners[1].data());
    c.store(part.corners[2].data());
    d.store(part.corners[3].data());
    part.volume = volume;
    part.wall = wall;
  }
};

} // namespace

POWERCELLS_VECTORISED Slice sliceOf(const std::array<Lanes, 4>& corners, double volume,
                                    Span<const Lanes> walls) {
  WaitingParts waiting;
  waiting.push(corners[0], corners[1], corners[2], corners[3], volume, 0);
  SliceSums sums;
  while (waiting.size > 0) {
    const WaitingParts::Part& part = waiting.parts[--waiting.size];
    const std::array<Lanes, 4> places =
        transposed({part.at(0), part.at(1), part.at(2), part.at(3)});
    Lanes heights = 0;
    int inside = 15;
    int next = part.wall;
    for (; next < walls.size() && inside == 15; ++next) {
      const Lanes& wall = walls[next];
      heights = wall[0] * places[0] + wall[1] * places[1] + wall[2] * places[2] - wall[3];
      inside = 15 - static_cast<int>(unlessBelow(heights, 0, Lanes(1, 2, 4, 8)).sum());
    }
    const auto& [i, j, k, l, insideCount] = insideFirst[inside];
    const Lanes a = part.at(i);
    const Lanes b = part.at(j);
    const Lanes c = part.at(k);
    const Lanes d = part.at(l);
    const double whole = part.volume;
    if (insideCount == 4) {
      sums.add(a, b, c, d, whole);
    } else if (insideCount == 1) {
      const Lanes t = heights[i] / (heights[i] - Lanes(heights[j], heights[k], heights[l], 1));
      waiting.push(a, a + t[0] * (b - a), a + t[1] * (c - a), a + t[2] * (d - a),
                   whole * t[0] * t[1] * t[2], next);
    } else if (insideCount == 2) {
      const Lanes below(heights[i], heights[i], heights[j], heights[j]);
      const Lanes t = below / (below - Lanes(heights[k], heights[l], heights[k], heights[l]));
      const Lanes ac = a + t[0] * (c - a);
      const Lanes ad = a + t[1] * (d - a);
      const Lanes bd = b + t[3] * (d - b);
      waiting.push(a, b, ac, ad, whole * t[0] * t[1], next);
      waiting.push(b, ac, ad, bd, whole * t[0] * (1 - t[1]) * t[3], next);
      waiting.push(b, ac, b + t[2] * (c - b), bd, whole * (1 - t[0]) * t[2] * t[3], next);
    } else if (insideCount == 3) {
      const Lanes below(heights[i], heights[j], heights[k], -1);
      const Lanes t = below / (below - heights[l]);
      const Lanes ad = a + t[0] * (d - a);
      const Lanes bd = b + t[1] * (d - b);
      waiting.push(a, b, c, ad, whole * t[0], next);
      waiting.push(b, c, ad, bd, whole * (1 - t[0]) * t[1], next);
      waiting.push(c, ad, bd, c + t[2] * (d - c), whole * (1 - t[0]) * (1 - t[1]) * t[2], next);
    }
  }
  return {{sums.mass / 4, Vector<3>(sums.first[0], sums.first[1], sums.first[2]) / 20,
           (sums.second[0] + sums.second[1] + sums.second[2]) / 120},
          sums.volume};
}

} // namespace powercells
