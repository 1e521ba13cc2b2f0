#pragma once

#include "blocks/Parcel.h"
#include "blocks/WeightedBoxes.h"

namespace powercells {

/// The vertices of a block's cells that a generator which it lacks might win.
///
/// A cell is the hull of its vertices, and another generator wins a half-space. So a cell is final
/// if none wins a vertex (Peterka, Morozov and Phillips 2014).
template <int D>
class Doubts {
public:
  /// The parcels have the clearances. The diagram and the atlas must outlive it.
  Doubts(const PowerDiagram<D>& diagram, const Atlas<D>& atlas, const Parcels<D>& parcels,
         const Execution& execution);

  /// Starts again with all the vertices as they are now.
  void survey(const Execution& execution);
  /// Whether some have not been asked about since.
  bool remain() const { return next_ < count(vertices_); }
  /// Whether every block that might win one of those so far has been asked.
  bool askedEveryRival() const { return askedEveryRival_; }

  /// About the next vertices, for as many as there is memory. A vertex that threatens many blocks
  /// will most likely be cut off by the nearest, so it asks only some.
  Mail<Question<D>> nextQuestions(int mostBlocks, const Execution& execution);

private:
  struct Rival {
    int rank;
    Clearance clearance;
  };
  struct Asked {
    std::vector<std::pair<int, Question<D>>> questions;
    bool isCutShort = false;
  };

  /// A generator of this block that has the vertex, or null.
  const WeightedPoint<D>* ownerOf(int vertex) const;
  void ask(int vertex, int mostBlocks, Asked& asked) const;

  const PowerDiagram<D>& diagram_;
  const Atlas<D>& atlas_;
  /// The other blocks and their copies.
  std::vector<Rival> rivals_;
  WeightedBoxes<D> boundsOfRivals_;
  double leastClearance_ = infinity;

  std::vector<int> vertices_;
  int next_ = 0;
  bool askedEveryRival_ = true;
};

} // namespace powercells
