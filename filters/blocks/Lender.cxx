#include "blocks/Lender.h"

namespace powercells {
namespace {

constexpr int generatorsPerRun = 64;

/// In steps from one generator to the next in the spatial order. Among random seeds, a layer so
/// deep leaves a few vertices in a hundred at the block's sides to be asked about.
template <int D>
constexpr double depthOfLayer = D == 2 ? 3.5 : 2;

/// A layer that has worn down to this share of its depth is laid again.
constexpr double wornShare = 0.875;

} // namespace

template <int D>
bool Lender<D>::Account::add(const Loan& loan) {
  const bool isNew = keys.insert(keyOf(loan)).second;
  if (isNew) {
    loans.push_back(loan);
  }
  return isNew;
}

template <int D>
Lender<D>::Lender(Generators<D> generators, std::vector<SeedId> ids, const Atlas<D>& atlas,
                  const Execution& execution)
    : generators_(std::move(generators)), ids_(std::move(ids)), atlas_(atlas),
      runs_(boundsOfRuns(execution), execution),
      widths_(blockCount(count(generators_), generatorsPerRun)) {
  execution.forEach(count(widths_), 256, [&](int run) { widths_[run] = widthOf(run); });
  if (widths_.empty()) {
    return;
  }
  std::vector<double> sorted = widths_;
  std::nth_element(sorted.begin(), sorted.begin() + count(sorted) / 2, sorted.end());
  usualWidth_ = sorted[sorted.size() / 2];
  // A layer's thinnest place gives its clearance, so chance should not vary its depth.
  std::replace_if(
      widths_.begin(), widths_.end(),
      [&](double width) { return width > usualWidth_ / 1.6 && width < 1.6 * usualWidth_; },
      usualWidth_);
  widest_ = *std::max_element(widths_.begin(), widths_.end());
}

template <int D>
Ranks::Share Lender<D>::generatorsOf(int run) const {
  return {run * generatorsPerRun, std::min((run + 1) * generatorsPerRun, count(generators_))};
}

template <int D>
std::vector<WeightedBox<D>> Lender<D>::boundsOfRuns(const Execution& execution) const {
  std::vector<WeightedBox<D>> boxes(blockCount(count(generators_), generatorsPerRun));
  execution.forEach(count(boxes), 256, [&](int run) {
    WeightedBox<D> box;
    for (int i = generatorsOf(run).begin; i < generatorsOf(run).end; ++i) {
      if (!isGone(generators_[i])) {
        box.bounds.extend(generators_[i].position);
        box.heaviest = std::max(box.heaviest, generators_[i].weight);
      }
    }
    boxes[run] = box;
  });
  return boxes;
}

/// The median step is not swayed by a leap from a cluster to its surroundings.
template <int D>
double Lender<D>::widthOf(int run) const {
  std::array<double, generatorsPerRun> squares{};
  const int last = generatorsOf(run).end - 1;
  const int size = std::min(last, generatorsPerRun);
  for (int k = 0; k < size; ++k) {
    squares[k] =
        (generators_[last - k].position - generators_[last - k - 1].position).squaredNorm();
  }
  std::nth_element(squares.begin(), squares.begin() + size / 2, squares.begin() + size);
  return depthOfLayer<D> * std::sqrt(squares[size / 2]);
}

template <int D>
void Lender<D>::move(Generators<D> generators, const Execution& execution) {
  generators_ = std::move(generators);
  runs_.refit(boundsOfRuns(execution));
}

template <int D>
template <typename Visit>
void Lender<D>::forEachNear(int rank, int shift, const double& bar, const Visit& visit) const {
  const auto measureOf = [&](const WeightedBox<D>& box) { return clearanceOf(box, rank, shift); };
  runs_.forEachUpTo(bar, measureOf, [&](int run, double /*least*/) {
    for (int i = generatorsOf(run).begin; i < generatorsOf(run).end; ++i) {
      const double clearance = measureOf({Box<D>(generators_[i].position), generators_[i].weight});
      if (clearance <= bar && !isGone(generators_[i])) {
        visit(i, clearance);
      }
    }
  });
}

/// Where weights differ widely, their reach says little about who the neighbours are. So those that
/// are near only by their weight may no more than double the layer.
template <int D>
void Lender<D>::layLayer(int rank, int shift, Account& account) const {
  std::vector<int> layer;
  std::vector<std::pair<double, int>> heavy;
  forEachNear(rank, shift, widest_, [&](int i, double clearance) {
    const double width = widths_[i / generatorsPerRun];
    if (clearance > width) {
      return;
    }
    if (clearanceOf({Box<D>(generators_[i].position)}, rank, shift) <= width) {
      layer.push_back(i);
    } else {
      heavy.emplace_back(clearance, i);
    }
  });
  std::sort(heavy.begin(), heavy.end());
  heavy.resize(std::min(heavy.size(), layer.size() + generatorsPerRun));
  for (const auto& [clearance, i] : heavy) {
    layer.push_back(i);
  }
  std::sort(layer.begin(), layer.end());
  for (const int i : layer) {
    account.add({i, shift});
  }
}

template <int D>
Clearance<D> Lender<D>::clearanceOfRest(int rank, int shift, const Account& account) const {
  Clearance<D> rest{shift, std::numeric_limits<double>::max(), {}};
  forEachNear(rank, shift, rest.distance, [&](int i, double clearance) {
    if (account.has({i, shift})) {
      return;
    }
    if (clearance >= wornShare * usualWidth_) {
      rest.distance = clearance;
      return;
    }
    rest.intruders.bounds.extend(copyOf(i, shift).point.position);
    rest.intruders.heaviest = std::max(rest.intruders.heaviest, generators_[i].weight);
    rest.distanceOfIntruders = std::min(rest.distanceOfIntruders, clearance);
  });
  return rest;
}

template <int D>
Parcels<D> Lender<D>::lendLayers() {
  Parcels<D> parcels;
  atlas_.forEachOther([&](int rank, int shift) {
    // Otherwise the summary says enough.
    if (clearanceOf(bounds(), rank, shift) > widest_) {
      return;
    }
    Account& account = accounts_[rank];
    const auto [depth, isNew] = account.depths.try_emplace(shift, 0);
    Clearance<D> clearance = isNew ? Clearance<D>() : clearanceOfRest(rank, shift, account);
    if (isNew ||
        std::min(depth->second, usualWidth_) - clearance.least() > (1 - wornShare) * usualWidth_) {
      layLayer(rank, shift, account);
      clearance = clearanceOfRest(rank, shift, account);
      depth->second = clearance.least();
    }
    parcels[rank].clearances.push_back(clearance);
  });
  for (const auto& [rank, account] : accounts_) {
    for (const auto [i, shift] : account.loans) {
      parcels[rank].ghosts.push_back(copyOf(i, shift));
    }
  }
  return parcels;
}

template <int D>
Shortlist Lender<D>::rivalsFor(const Question<D>& question, const Account& account, int most,
                               const PowerDiagram<D>& diagram) const {
  Shortlist rivals(most, 0);
  const Corner<D>& corner = question.corner;
  const auto leadOf = [&](const WeightedBox<D>& box) { return atlas_.reach().leadOf(box, corner); };
  runs_.forEachUpTo(rivals.bar(), leadOf, [&](int run, double /*least*/) {
    const double radius = atlas_.reach().radiusFor(corner, runs_[run].heaviest);
    const auto [begin, end] = generatorsOf(run);
    for (int i = begin; i < end; ++i) {
      const auto& [position, weight] = generators_[i];
      if ((position - corner.vertex).squaredNorm() > radius * radius) {
        continue;
      }
      const double lead = leadOf({Box<D>(position), weight});
      if (lead <= rivals.bar() && !diagram.isEmpty(i) && !account.has({i, question.shift})) {
        rivals.offer(i, lead);
      }
    }
  });
  return rivals;
}

template <int D>
Parcels<D> Lender<D>::answer(const Mail<Question<D>>& questions, int most,
                             const PowerDiagram<D>& diagram, const Execution& execution) {
  constexpr int questionsPerBlock = 256;
  struct Found {
    std::vector<Loan> loans;
    std::vector<int> cutShort;
  };
  Parcels<D> parcels;
  for (const auto& mail : questions) {
    const std::vector<Question<D>>& asked = mail.second;
    Account& account = accounts_[mail.first];
    std::vector<Found> found(blockCount(count(asked), questionsPerBlock));
    execution.forEachBlock(count(asked), questionsPerBlock, [&](const Block& block) {
      Account distinct;
      for (int k = block.begin; k < block.end; ++k) {
        Shortlist rivals = rivalsFor(asked[k], account, most, diagram);
        if (rivals.isCutShort()) {
          found[block.index].cutShort.push_back(k);
        }
        rivals.drain([&](int i) { distinct.add({i, asked[k].shift}); });
      }
      found[block.index].loans = std::move(distinct.loans);
    });
    for (const auto& [loans, cutShort] : found) {
      for (const Loan& loan : loans) {
        if (account.add(loan)) {
          parcels[mail.first].ghosts.push_back(copyOf(loan.generator, loan.shift));
        }
      }
      for (const int question : cutShort) {
        parcels[mail.first].cutShort.push_back(question);
      }
    }
  }
  return parcels;
}

template class Lender<2>;
template class Lender<3>;

} // namespace powercells
