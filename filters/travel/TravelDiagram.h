#pragma once

#include "diagram/Generators.h"
#include "support/Span.h"
#include "travel/Front.h"

namespace powercells {

/// A generator with its power at a node. Below 0 it stands for none, whose power is the ceiling.
struct Leader {
  double power;
  int generator;

  bool beats(const Leader& other) const {
    return power != other.power ? power < other.power : generator < other.generator;
  }
};

/// A generator with its powers at the corners of a pixel.
struct Contender {
  int pixel;
  int generator;
  Vector<4> powers;
};

/// The fronts of all generators, and which has the least power at each node.
///
/// A front stops where another has come sooner with less power, because a cost is convex in the
/// time, and so that other wins on every way that leads on from there. The fronts advance together
/// in slabs of time, and see only the slabs before, so the threads never change a result.
class TravelDiagram {
public:
  /// It must outlive the diagram.
  explicit TravelDiagram(const Terrain& terrain) : terrain_(terrain) {}

  /// With runners-up, the fronts go on as far as they come second.
  void march(const Generators<2>& generators, bool keepsRunnersUp, const Execution& execution);

  const Terrain& terrain() const { return terrain_; }
  int generatorCount() const { return count(fronts_); }
  const Front& frontOf(int i) const { return fronts_[i]; }
  const Leader& leaderAt(int node) const { return leaders_[node]; }
  const Leader& runnerUpAt(int node) const { return runnersUp_[node]; }

  /// Whether an open pixel's corners have different leaders.
  bool isContested(int pixel) const {
    const auto [a, b, c, d] = terrain_.cornersOf(pixel);
    const int own = leaders_[a].generator;
    return leaders_[b].generator != own || leaders_[c].generator != own ||
           leaders_[d].generator != own;
  }

  /// Lists each generator's whole pixels, and the contenders for the others.
  void dividePixels(const Execution& execution);
  const std::vector<Pixel>& wholePixelsOf(int i) const { return wholePixels_[i]; }
  /// By rising generators. Only a contested pixel has any.
  Span<const Contender> contendersFor(int pixel) const;
  /// Calls visit(contenders) for the contested pixels of a row.
  template <typename Visit>
  void forEachContestIn(int row, const Visit& visit) const {
    for (int first = rowStarts_[row], end = first; first < rowStarts_[row + 1]; first = end) {
      while (end < rowStarts_[row + 1] && contenders_[end].pixel == contenders_[first].pixel) {
        ++end;
      }
      visit(Span<const Contender>{&contenders_[first], end - first});
    }
  }

private:
  const Terrain& terrain_;
  Generators<2> generators_;
  std::vector<Front> fronts_;
  Buffer<Leader> leaders_;
  Buffer<Leader> runnersUp_;
  std::vector<std::vector<Pixel>> wholePixels_;
  std::vector<Contender> contenders_;
  std::vector<int> rowStarts_;
};

} // namespace powercells
