#include "solver/swaps/CandidateMoves.h"

#include <map>

namespace powercells {
namespace {

/// A lump's two least powers.
struct Powers {
  int generator = 0;
  double first = infinity;
  double second = infinity;
};

/// f − m f′, which is what a cell costs beyond the slope that its weight stands for.
template <int D>
double fixedPartOf(const Cost& cost, double mass, const Vector<D>& place) {
  const Jet f = mass > 0 ? cost(mass, place) : Jet{cost.atZero(place)};
  return f.value - mass * f.slope;
}

template <int D>
class MoveRanking {
public:
  MoveRanking(const State<D>& state, const Demand& demand, const Medium<D>& medium,
              const Cost& cost, const Execution& execution)
      : state_(state), demand_(demand), medium_(medium), cost_(cost),
        list_(*medium.confinement().list()), powers_(demand.size()), losses_(state.size()),
        lumpsNear_(list_.size()) {
    findPowers(execution);
    for (int i = 0; i < state.size(); ++i) {
      const double mass = state.cell(i).mass;
      losses_[i] = state.isFixed(i)
                       ? infinity
                       : priceOf(i) * mass - fixedPartOf(cost, mass, state.generators[i].position);
    }
    const std::vector<bool> isTaken = list_.takenBy(state);
    for (int k = 0; k < demand.size(); ++k) {
      const auto [i, first, second] = powers_[k];
      losses_[i] += demand.masses[k] * (second - first);
      const double reach = std::pow(second + state.generators[i].weight, 2 / demand.space.degree);
      list_.tree().forEachWithin(demand.spots[k], reach, [&](const PointTree::Near& near) {
        if (!isTaken[near.index]) {
          lumpsNear_[near.index].emplace_back(k, demand.space.costOf(near.squaredDistance));
        }
      });
    }
    cheapest_ =
        static_cast<int>(std::min_element(losses_.begin(), losses_.end()) - losses_.begin());
  }

  void addClosings(std::vector<CandidateMove>& moves) const {
    for (int i = state_.fixedCount; i < state_.size() && state_.size() > 1; ++i) {
      moves.push_back({losses_[i], i, -1});
    }
  }

  /// It is taken to have the weight of the cell that each lump is in, without any price.
  void addOpenings(int candidate, bool variesCount, std::vector<CandidateMove>& moves) const {
    if (lumpsNear_[candidate].empty()) {
      return;
    }
    struct Take {
      double saving = 0;
      double mass = 0;
    };
    Take alone;
    std::map<int, Take> ifClosed{{cheapest_, {}}};
    for (const auto& [k, transport] : lumpsNear_[candidate]) {
      const auto [i, first, second] = powers_[k];
      const double power = transport - state_.generators[i].weight;
      const double mass = demand_.masses[k];
      alone = {alone.saving + mass * std::max(first - power, 0.0),
               alone.mass + (power < first ? mass : 0)};
      Take& more = ifClosed[i];
      more = {more.saving + mass * (second - std::max(power, first)),
              more.mass + (power < first ? 0 : mass)};
    }
    const auto riseOf = [&](const Take& take, SeedId seedId) {
      const Vector<D>& place = list_[candidate];
      // If savings are spread evenly, the part that finds no room has the square of its share.
      const double most = medium_.massRangeOf(seedId, place).most;
      const double beyond = take.mass > most ? 1 - most / take.mass : 0;
      return fixedPartOf(cost_, std::min(take.mass, most), place) -
             take.saving * (1 - beyond * beyond);
    };
    for (const auto& [i, more] : ifClosed) {
      const Take both{alone.saving + more.saving, alone.mass + more.mass};
      moves.push_back({losses_[i] + riseOf(both, state_.seedIds[i]), i, candidate});
    }
    if (variesCount) {
      moves.push_back({riseOf(alone, -1), -1, candidate});
    }
  }

private:
  double priceOf(int i) const { return state_.prices.empty() ? 0 : state_.prices[i]; }

  /// Among the few nearest. A lone generator's lumps have a second that is far off.
  void findPowers(const Execution& execution) {
    const Distance<D>& distance = medium_.distance();
    std::vector<Vector<3>> spots;
    for (const Generator<D>& generator : state_.generators) {
      spots.push_back(distance.spotOf(medium_.domain().wrap(generator.position)));
    }
    const PointTree tree(std::move(spots), demand_.space.shifts, execution);
    execution.forEachBlock(demand_.size(), 1 << 10, [&](const Block& block) {
      std::vector<PointTree::Near> nearest;
      for (int k = block.begin; k < block.end; ++k) {
        tree.findNearest(
            demand_.spots[k], 8, [](int /*generator*/) { return true; }, nearest);
        Powers& own = powers_[k];
        for (const auto& [squaredDistance, i, step] : nearest) {
          const double power =
              demand_.space.costOf(squaredDistance) - state_.generators[i].weight + priceOf(i);
          own = power < own.first ? Powers{i, power, own.first}
                                  : Powers{own.generator, own.first, std::min(own.second, power)};
        }
        if (nearest.size() == 1) {
          own.second = own.first + distance.costOfLength(2 * distance.unit() *
                                                         medium_.domain().bounds().sizes().norm());
        }
        own.first = std::min(own.first, demand_.space.ceiling);
        own.second = std::min(own.second, demand_.space.ceiling);
      }
    });
  }

  const State<D>& state_;
  const Demand& demand_;
  const Medium<D>& medium_;
  const Cost& cost_;
  const CandidateSites<D>& list_;
  std::vector<Powers> powers_;
  /// By how much the energy would rise if each generator closed, and the one with the least.
  std::vector<double> losses_;
  int cheapest_ = 0;
  /// For each free candidate, the lumps of which it would be first or second, with their costs.
  std::vector<std::vector<std::pair<int, double>>> lumpsNear_;
};

} // namespace

template <int D>
std::vector<CandidateMove> promisingMoves(const State<D>& state, const Demand& demand,
                                          const Medium<D>& medium, const Cost& cost,
                                          bool variesCount, const Execution& execution) {
  const MoveRanking<D> ranking(state, demand, medium, cost, execution);
  std::vector<CandidateMove> moves;
  if (variesCount) {
    ranking.addClosings(moves);
  }
  for (int k = 0; k < medium.confinement().list()->size(); ++k) {
    ranking.addOpenings(k, variesCount, moves);
  }
  // Lumps misjudge a density's moves a little either way.
  double doubt = 0;
  for (int i = 0; i < state.size() && !demand.arePoints; ++i) {
    doubt += 0.1 * state.cell(i).transport / state.size();
  }
  moves.erase(std::remove_if(moves.begin(), moves.end(),
                             [&](const CandidateMove& move) { return !(move.rise < doubt); }),
              moves.end());
  std::stable_sort(moves.begin(), moves.end(),
                   [](const CandidateMove& a, const CandidateMove& b) { return a.rise < b.rise; });
  // Moves of one generator fail together, so each has its best tried before any has its second.
  std::vector<int> turns(state.size() + 1);
  for (CandidateMove& move : moves) {
    move.turn = turns[move.closed + 1]++;
  }
  std::stable_sort(moves.begin(), moves.end(),
                   [](const CandidateMove& a, const CandidateMove& b) { return a.turn < b.turn; });
  return moves;
}

template <int D>
State<D> afterMove(const State<D>& state, const CandidateMove& move,
                   const CandidateSites<D>& list) {
  State<D> result = state.withoutMoments();
  if (move.opened < 0) {
    std::vector<int> kept(state.size());
    std::iota(kept.begin(), kept.end(), 0);
    kept.erase(kept.begin() + move.closed);
    result.keep(kept);
    return result;
  }
  const Vector<D>& place = list[move.opened];
  const auto isNearer = [&](const Generator<D>& a, const Generator<D>& b) {
    return (a.position - place).squaredNorm() < (b.position - place).squaredNorm();
  };
  const Generator<D> opened{
      place, std::min_element(state.generators.begin(), state.generators.end(), isNearer)->weight};
  if (move.closed >= 0) {
    result.generators[move.closed] = opened;
  } else {
    result.add(opened);
  }
  return result;
}

template <int D>
void makeFeasible(State<D>& state, const Medium<D>& medium, bool variesCount) {
  const CandidateSites<D>* list = medium.confinement().list();
  const double total = medium.totalMass();
  while (list != nullptr && !medium.canDivideAmong(state)) {
    const auto roomOf = [&](int i, const Vector<D>& place) {
      return medium.massRangeOf(i < 0 ? -1 : state.seedIds[i], place).most;
    };
    const std::vector<bool> isTaken = list->takenBy(state);
    std::pair largest(0.0, -1);
    for (int k = 0; k < list->size(); ++k) {
      largest = isTaken[k] ? largest : std::max(largest, {roomOf(-1, (*list)[k]), k});
    }
    // The generator that would gain most room at the largest candidate.
    std::pair smallest(0.0, -1);
    for (int i = state.fixedCount; i < state.size() && largest.second >= 0; ++i) {
      const double own = roomOf(i, state.generators[i].position);
      smallest = std::max(smallest, {roomOf(i, (*list)[largest.second]) - own, i});
    }
    const double least = medium.massRangeOf(-1, (*list)[0]).least;
    CandidateMove move{0, -1, -1};
    if (!MassRange{least * state.size()}.canBeFilledBy(total)) {
      move.closed = variesCount && state.size() > state.fixedCount ? state.size() - 1 : -1;
    } else if (variesCount && MassRange{least * (state.size() + 1)}.canBeFilledBy(total)) {
      move.opened = largest.second;
    } else if (smallest.first > 0) {
      const int i = smallest.second;
      const Vector<D>& place = state.generators[i].position;
      move = {0, i, list->nearestTo(place, [&](int k) {
                return !isTaken[k] &&
                       roomOf(i, (*list)[k]) >= roomOf(i, place) + smallest.first / 2;
              })};
    }
    if (move.closed < 0 && move.opened < 0) {
      return;
    }
    state = afterMove(state, move, *list);
  }
}

POWERCELLS_INSTANTIATE(promisingMoves);
POWERCELLS_INSTANTIATE(afterMove);
POWERCELLS_INSTANTIATE(makeFeasible);

} // namespace powercells
