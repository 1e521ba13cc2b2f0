#include "blocks/Doubts.h"

#include "diagram/CellFaces.h"
#include "support/Compiler.h"

namespace powercells {

template <int D>
Doubts<D>::Doubts(const PowerDiagram<D>& diagram, const Atlas<D>& atlas, const Parcels<D>& parcels,
                  const Execution& execution)
    : diagram_(diagram), atlas_(atlas) {
  std::vector<WeightedBox<D>> boxes;
  const auto addRival = [&](const WeightedBox<D>& box, const Rival& rival) {
    boxes.push_back(box);
    rivals_.push_back(rival);
    leastClearance_ = std::min(leastClearance_, rival.clearance);
  };
  std::map<std::pair<int, int>, double> told;
  for (const auto& [rank, parcel] : parcels) {
    for (const Clearance<D>& clearance : parcel.clearances) {
      told[{rank, clearance.shift}] = clearance.distance;
      if (!clearance.intruders.bounds.isEmpty()) {
        addRival(clearance.intruders, {rank, clearance.shift, clearance.distanceOfIntruders});
      }
    }
  }
  atlas.forEachOther([&](int rank, int shift) {
    const WeightedBox<D> box = atlas.shifted(atlas[rank].box, shift);
    const auto found = told.find({rank, shift});
    addRival(box, {rank, shift,
                   found != told.end() ? found->second
                                       : atlas.reach().clearanceOf(box, atlas.own().home)});
  });
  boundsOfRivals_ = WeightedBoxes<D>(std::move(boxes), execution);
  vertices_ = execution.itemsWhere(count(diagram.triangulation().simplices()), 1 << 12,
                                   [this](int vertex) { return isInDoubt(vertex); });
}

template <int D>
POWERCELLS_INLINE const WeightedPoint<D>* Doubts<D>::ownerOf(int vertex) const {
  const Simplex<D>& simplex = diagram_.triangulation().simplices()[vertex];
  // Walls come before the cells' sites, and so wrap round to the highest.
  unsigned cell = ~0U;
  for (const int site : simplex.sites) {
    cell = std::min(cell, static_cast<unsigned>(site - diagram_.siteOf(0)));
  }
  return !simplex.isRemoved() && cell < static_cast<unsigned>(diagram_.cellCount())
             ? &diagram_.sites().point(diagram_.siteOf(static_cast<int>(cell)))
             : nullptr;
}

template <int D>
POWERCELLS_INLINE bool Doubts<D>::isInDoubt(int vertex) const {
  const WeightedPoint<D>* owner = ownerOf(vertex);
  if (owner == nullptr) {
    return false;
  }
  const Corner<D> corner{diagram_.vertices()[vertex], *owner};
  const Home<D>& home = atlas_.own().home;
  return !atlas_.reach().isWellWithin(leastClearance_, corner, home) &&
         !(atlas_.reach().clearanceFor(corner, home) < leastClearance_);
}

template <int D>
bool Doubts<D>::ask(int vertex, int mostBlocks, std::vector<Asked>& asked) const {
  const Corner<D> corner{diagram_.vertices()[vertex], *ownerOf(vertex)};
  const double needed = atlas_.reach().clearanceFor(corner, atlas_.own().home);
  const auto distanceIfRival = [&](const WeightedBox<D>& box) {
    return atlas_.reach().leadOf(box, corner) > 0
               ? infinity
               : box.bounds.squaredExteriorDistance(corner.generator.position);
  };
  Shortlist nearest(mostBlocks, infinity);
  boundsOfRivals_.forEachUpTo(nearest.bar(), distanceIfRival, [&](int rival, double distance) {
    if (!(needed < rivals_[rival].clearance)) {
      nearest.offer(rival, distance);
    }
  });
  const int first = count(asked);
  nearest.drain([&](int rival) {
    Question<D> shifted{corner, rivals_[rival].shift};
    shifted.corner.vertex -= atlas_.translationBy(shifted.shift);
    shifted.corner.generator.position -= atlas_.translationBy(shifted.shift);
    // A block and its intruders need only one question.
    const auto isSame = [&](const Asked& earlier) {
      return earlier.rank == rivals_[rival].rank && earlier.question.shift == shifted.shift;
    };
    if (std::none_of(asked.begin() + first, asked.end(), isSame)) {
      asked.push_back({rivals_[rival].rank, vertex, shifted});
    }
  });
  return !nearest.isCutShort();
}

template <int D>
Mail<Question<D>> Doubts<D>::nextQuestions(int mostBlocks, const Execution& execution) {
  constexpr int verticesPerBlock = 128;
  Mail<Question<D>> mail;
  for (int room = std::max(diagram_.cellCount(), 1 << 16); remain() && room > 0;) {
    const int size = std::min(count(vertices_) - next_, 32 * verticesPerBlock);
    std::vector<std::vector<Asked>> parts(blockCount(size, verticesPerBlock));
    const auto isLeftOpen = [&](int k) {
      return !ask(vertices_[next_ + k], mostBlocks, parts[k / verticesPerBlock]);
    };
    for (const int k : execution.itemsWhere(size, verticesPerBlock, isLeftOpen)) {
      keepOpen(vertices_[next_ + k]);
    }
    next_ += size;
    for (const auto& [rank, vertex, question] : joined(parts)) {
      mail[rank].push_back(question);
      subjects_[rank].push_back(vertex);
      --room;
    }
  }
  return mail;
}

template <int D>
void Doubts<D>::noteAnswers(const Parcels<D>& answers) {
  for (const auto& [rank, parcel] : answers) {
    for (const int question : parcel.cutShort) {
      keepOpen(subjects_[rank][question]);
    }
  }
  subjects_.clear();
}

template <int D>
void Doubts<D>::keepOpen(int vertex) {
  for (const int site : diagram_.triangulation().simplices()[vertex].sites) {
    if (!diagram_.sites().isWall(site) && !diagram_.isGhost(site)) {
      openCells_.push_back(site - diagram_.siteOf(0));
    }
  }
}

template <int D>
void Doubts<D>::startNextRound() {
  const auto dropRepeats = [](std::vector<int>& items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
  };
  dropRepeats(openCells_);
  vertices_.clear();
  next_ = 0;
  CellFaces<D> faces(diagram_);
  for (const int cell : std::exchange(openCells_, {})) {
    for (const Face& face : faces.of(cell)) {
      std::copy_if(face.vertices, face.vertices + face.size, std::back_inserter(vertices_),
                   [this](int vertex) { return isInDoubt(vertex); });
    }
  }
  dropRepeats(vertices_);
}

template class Doubts<2>;
template class Doubts<3>;

} // namespace powercells
