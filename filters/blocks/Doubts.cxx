#include "blocks/Doubts.h"

namespace powercells {

template <int D>
Doubts<D>::Doubts(const PowerDiagram<D>& diagram, const Atlas<D>& atlas, const Parcels<D>& parcels,
                  const Execution& execution)
    : diagram_(diagram), atlas_(atlas) {
  std::map<std::pair<int, int>, double> told;
  for (const auto& [rank, parcel] : parcels) {
    for (const auto [shift, distance] : parcel.clearances) {
      told[{rank, shift}] = distance;
    }
  }
  std::vector<WeightedBox<D>> boxes;
  atlas.forEachOther([&](int rank, int shift) {
    const WeightedBox<D> box{atlas[rank].bounds.translated(atlas.translationBy(shift)),
                             atlas[rank].heaviest};
    const auto found = told.find({rank, shift});
    const double clearance = found != told.end()
                                 ? found->second
                                 : atlas.clearanceOf(box.bounds, box.heaviest, atlas.own());
    boxes.push_back(box);
    rivals_.push_back({rank, {shift, clearance}});
    leastClearance_ = std::min(leastClearance_, clearance);
  });
  boundsOfRivals_ = WeightedBoxes<D>(std::move(boxes), execution);
}

template <int D>
const WeightedPoint<D>* Doubts<D>::ownerOf(int vertex) const {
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
void Doubts<D>::survey(const Execution& execution) {
  const auto isInDoubt = [&](int vertex) {
    const WeightedPoint<D>* owner = ownerOf(vertex);
    return owner != nullptr &&
           !(atlas_.clearanceFor(diagram_.vertices()[vertex], *owner) < leastClearance_);
  };
  vertices_ = execution.itemsWhere(count(diagram_.triangulation().simplices()), 1 << 12, isInDoubt);
  next_ = 0;
  askedEveryRival_ = true;
}

template <int D>
void Doubts<D>::ask(int vertex, int mostBlocks, Asked& asked) const {
  const WeightedPoint<D>& owner = *ownerOf(vertex);
  const Question<D> question = atlas_.questionOf(diagram_.vertices()[vertex], owner);
  const double needed = atlas_.clearanceFor(question.vertex, owner);
  const auto distanceIfRival = [&](const WeightedBox<D>& box) {
    const double square = box.bounds.squaredExteriorDistance(question.vertex);
    return atlas_.leadOf(square, box.heaviest, question) > 0
               ? infinity
               : box.bounds.squaredExteriorDistance(owner.position);
  };
  Shortlist nearest(mostBlocks, infinity);
  boundsOfRivals_.forEachUpTo(nearest.bar(), distanceIfRival, [&](int rival, double distance) {
    if (!(needed < rivals_[rival].clearance.distance)) {
      nearest.offer(rival, distance);
    }
  });
  asked.isCutShort |= nearest.isCutShort();
  nearest.drain([&](int rival) {
    Question<D> shifted = question;
    shifted.shift = rivals_[rival].clearance.shift;
    shifted.vertex -= atlas_.translationBy(shifted.shift);
    asked.questions.emplace_back(rivals_[rival].rank, shifted);
  });
}

template <int D>
Mail<Question<D>> Doubts<D>::nextQuestions(int mostBlocks, const Execution& execution) {
  constexpr int verticesPerBlock = 128;
  Mail<Question<D>> mail;
  for (int room = std::max(diagram_.cellCount(), 1 << 16); remain() && room > 0;) {
    const int size = std::min(count(vertices_) - next_, 32 * verticesPerBlock);
    std::vector<Asked> parts(blockCount(size, verticesPerBlock));
    execution.forEach(size, verticesPerBlock, [&](int k) {
      ask(vertices_[next_ + k], mostBlocks, parts[k / verticesPerBlock]);
    });
    next_ += size;
    for (const auto& [questions, isCutShort] : parts) {
      askedEveryRival_ &= !isCutShort;
      room -= count(questions);
      for (const auto& [rank, question] : questions) {
        mail[rank].push_back(question);
      }
    }
  }
  return mail;
}

template class Doubts<2>;
template class Doubts<3>;

} // namespace powercells
