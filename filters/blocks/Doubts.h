#pragma once

#include "blocks/Atlas.h"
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
  /// Starts the first round. The parcels have the clearances. The diagram and the atlas must
  /// outlive it.
  Doubts(const PowerDiagram<D>& diagram, const Atlas<D>& atlas, const Parcels<D>& parcels,
         const Execution& execution);

  /// Whether some vertices of this round have not been asked about.
  bool remain() const { return next_ < count(vertices_); }

  /// About the next vertices, for as many as there is memory. A vertex that threatens many blocks
  /// will most likely be cut off by the nearest, so it asks only some.
  Mail<Question<D>> nextQuestions(int mostBlocks, const Execution& execution);
  void noteAnswers(const Parcels<D>& answers);

  /// Inserting only shrinks cells. So a cell is final once all the rivals for all its vertices have
  /// come, and only the others need another round.
  bool needAnotherRound() const { return !openCells_.empty(); }
  /// Call once the diagram has the ghosts that have come.
  void startNextRound();

private:
  struct Rival {
    int rank;
    int shift;
    double clearance;
  };
  struct Asked {
    int rank;
    int vertex;
    Question<D> question;
  };

  /// A generator of this block that has the vertex, or null.
  const WeightedPoint<D>* ownerOf(int vertex) const;
  bool isInDoubt(int vertex) const;
  /// Returns whether it asks all the blocks that might win the vertex.
  bool ask(int vertex, int mostBlocks, std::vector<Asked>& asked) const;
  void keepOpen(int vertex);

  const PowerDiagram<D>& diagram_;
  const Atlas<D>& atlas_;
  /// The other blocks and their copies, and the intruders of each.
  std::vector<Rival> rivals_;
  WeightedBoxes<D> boundsOfRivals_;
  double leastClearance_ = infinity;

  std::vector<int> vertices_;
  int next_ = 0;
  /// The vertex of each of the last questions.
  Mail<int> subjects_;
  std::vector<int> openCells_;
};

} // namespace powercells
