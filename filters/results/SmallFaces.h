#pragma once

#include "medium/Tessellation.h"

#include <functional>
#include <map>

namespace powercells {

/// The faces of a diagram that are too small to count.
template <int D>
class SmallFaces {
public:
  /// The diagram must have been made for its faces.
  SmallFaces(const Tessellation<D>& faces, double leastArea, double resolution);

  /// Of the same diagram, made for any output.
  void discount(Tessellation<D>& diagram) const;

  /// generatorOf tells which generator of that diagram one of these is, or is a copy of.
  void removeFrom(Tessellation<D>& faces, const std::function<int(int)>& generatorOf) const;

private:
  bool has(int own, int beyond, const Vector<D>& step) const;

  /// By the cells on both sides: the steps between them, which tell a neighbour's copies apart.
  std::multimap<std::pair<int, int>, Vector<D>> small_;
  std::vector<double> neighbourCounts_;
  double resolution_;
};

} // namespace powercells
