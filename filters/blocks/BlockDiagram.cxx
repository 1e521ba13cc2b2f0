#include "blocks/BlockDiagram.h"

#include "blocks/Doubts.h"
#include "lifting/insertion/SpatialOrder.h"

#include <atomic>

namespace powercells {
namespace {

constexpr int generatorsPerTask = 1 << 13;

/// The share of a period by which a generator may leave the box, and its cell still be within the
/// walls of the enclosure.
constexpr double farthestStray = 0.25;

/// The median of a few.
template <int D>
double usualWeightOf(const Generators<D>& generators) {
  std::vector<double> weights;
  for (int i = 0; i < count(generators); i += 1 + count(generators) / 256) {
    weights.push_back(generators[i].weight);
  }
  std::sort(weights.begin(), weights.end());
  return weights.empty() ? 0 : weights[weights.size() / 2];
}

} // namespace

template <int D>
BlockDiagram<D>::BlockDiagram(const Domain<D>& domain, const Domain<D>& core)
    : grid_(domain), diagram_(domain, core), atlas_(domain, grid_, core.resolution()) {}

template <int D>
void BlockDiagram<D>::publish(const Execution& execution) {
  summary_.box = lender_->bounds();
  atlas_.publish(summary_, execution.owners());
}

template <int D>
void BlockDiagram<D>::build(const Generators<D>& generators, const std::vector<SeedId>& ids,
                            const Execution& execution) {
  const int size = count(generators);
  const auto placeOf = [&](int i) { return grid_.snapped(generators[i].position); };
  std::vector<int> order = spatialOrder<D>(size, placeOf, execution);
  lender_.reset();
  Generators<D> points = largeVector<Generator<D>>(size);
  std::vector<SeedId> idsOfPoints = largeVector<SeedId>(size);
  execution.forEach(size, generatorsPerTask, [&](int cell) {
    points[cell] = {placeOf(order[cell]), generators[order[cell]].weight};
    idsOfPoints[cell] = ids[order[cell]];
  });
  lender_.emplace(std::move(points), std::move(idsOfPoints), atlas_, execution);
  summary_ = {};
  summary_.home = {lender_->bounds().bounds, usualWeightOf(generators)};
  publish(execution);

  const Parcels<D> loans = exchanged(lender_->lendLayers(), execution.owners());
  borrowed_.clear();
  borrowedCount_ = 0;
  std::vector<RankedPoint<D>> ghosts;
  borrow(loans, ghosts);
  const auto pointAt = [&](int k) {
    return k < size ? lender_->copyOf(k, atlas_.noShift()) : ghosts[k - size];
  };
  diagram_.buildPart(std::move(order), size + count(ghosts), pointAt, execution);
  prove(loans, execution);
  firstEffort_ = effort_;
}

template <int D>
void BlockDiagram<D>::borrow(const Parcels<D>& parcels, std::vector<RankedPoint<D>>& added) {
  for (const auto& [rank, parcel] : parcels) {
    for (const RankedPoint<D>& ghost : parcel.ghosts) {
      borrowed_[rank].push_back(borrowedCount_++);
      added.push_back(ghost);
    }
  }
}

/// Each round allows twice the answers of the last, so there are few rounds whatever the seeds.
template <int D>
void BlockDiagram<D>::prove(const Parcels<D>& loans, const Execution& execution) {
  const Ranks& ranks = execution.owners();
  Doubts<D> doubts(diagram_, atlas_, loans, execution);
  effort_ = 0;
  roundCount_ = 0;
  // Whether any process has questions left in this round, and whether any needs another.
  std::array<double, 2> open{};
  do {
    const int most = 16 << std::min(roundCount_++, 24);
    std::vector<RankedPoint<D>> added;
    do {
      Mail<Question<D>> questions = doubts.nextQuestions(most, execution);
      for (const auto& [rank, asked] : questions) {
        effort_ += count(asked) / 4.0;
      }
      const Parcels<D> answers = exchanged(
          lender_->answer(ranks.exchange(std::move(questions)), most, diagram_, execution), ranks);
      borrow(answers, added);
      doubts.noteAnswers(answers);
      open = {doubts.remain() ? 1.0 : 0.0, doubts.needAnotherRound() ? 1.0 : 0.0};
      ranks.sum(open);
    } while (open[0] > 0);
    diagram_.addGhosts(added, execution);
    doubts.startNextRound();
  } while (open[1] > 0);
  effort_ += borrowedCount_;
}

/// In the order of the cells. One that crosses a seam is not wrapped, so that it keeps its
/// neighbours.
template <int D>
Generators<D> BlockDiagram<D>::followed(const Generators<D>& generators,
                                        const Execution& execution) {
  const Domain<D>& domain = diagram_.domain();
  Generators<D> points = lender_->generators();
  std::atomic<bool> hasStrays = false;
  std::atomic<bool> isLost = false;
  execution.forEach(count(points), generatorsPerTask, [&](int cell) {
    const Generator<D>& now = generators[diagram_.generatorOf(cell)];
    Generator<D>& point = points[cell];
    point.weight = now.weight;
    if (isGone(now)) {
      return;
    }
    const Vector<D> wrapped = grid_.snapped(now.position);
    point.position = grid_.torus().nearest(wrapped, point.position);
    if (point.position != wrapped) {
      hasStrays = true;
      const Vector<D> outside = (domain.tile().sharesOf(point.position).array() - 0.5).abs() - 0.5;
      isLost = isLost ||
               !((domain.tile().reach().array() == 0) || outside.array() < farthestStray).all();
    }
    if (diagram_.isEmpty(cell)) {
      isLost = true;
    }
  });
  summary_.hasStrays = hasStrays;
  summary_.needsRebuilding = isLost;
  return points;
}

template <int D>
bool BlockDiagram<D>::update(const Generators<D>& generators, const Execution& execution) {
  lender_->move(followed(generators, execution), execution);
  // Generators that drift past each other's blocks make ever more ghosts and questions.
  summary_.needsRebuilding |= effort_ > 1.5 * firstEffort_ + diagram_.cellCount() / 16.0 ||
                              lender_->bounds().bounds.isEmpty() != summary_.home.bounds.isEmpty();
  publish(execution);
  if (atlas_.needsRebuilding()) {
    return false;
  }
  Parcels<D> loans = exchanged(lender_->lendLayers(), execution.owners());
  Generators<D> ghosts(borrowedCount_);
  for (auto& [rank, parcel] : loans) {
    const std::vector<int>& known = borrowed_[rank];
    for (int k = 0; k < count(known); ++k) {
      ghosts[known[k]] = parcel.ghosts[k].point;
    }
    parcel.ghosts.erase(parcel.ghosts.begin(), parcel.ghosts.begin() + count(known));
  }
  if (execution.owners().isTrueOnAny(
          !diagram_.movePart(lender_->generators(), ghosts, execution))) {
    return false;
  }
  std::vector<RankedPoint<D>> added;
  borrow(loans, added);
  diagram_.addGhosts(added, execution);
  prove(loans, execution);
  return true;
}

template <int D>
std::vector<int> BlockDiagram<D>::lendersOfSites() const {
  std::vector<int> lenders(diagram_.sites().size(), atlas_.ownRank());
  for (const auto& [rank, ghosts] : borrowed_) {
    for (const int ghost : ghosts) {
      lenders[diagram_.siteOf(diagram_.cellCount() + ghost)] = rank;
    }
  }
  return lenders;
}

template class BlockDiagram<2>;
template class BlockDiagram<3>;

} // namespace powercells
