#include "medium/travel/TravelSwaps.h"

#include "medium/travel/TravelFinder.h"

#include <numeric>
#include <set>

namespace powercells {
namespace {

struct Exchange {
  double gain = -infinity;
  /// −1 if none goes.
  int closed = -1;
  /// Nothing if none comes.
  std::optional<Vector<2>> opened;
  /// The generators whose cells change.
  std::vector<int> touched;
  double work = 0;
};

class TravelSwaps {
public:
  TravelSwaps(const Terrain& terrain, const PixelMasses& masses, const SwapRules<2>& rules,
              const Execution& execution)
      : terrain_(terrain), rules_(rules), execution_(execution), diagram_(terrain),
        unserved_(terrain.metric().hasReach() ? terrain.metric().ceiling()
                                              : penaltyIn(terrain, masses)),
        masses_(terrain.pixelCount()) {
    const auto spread = [&](int pixel, const Vector<4>& shares) {
      for (int k = 0; k < 4; ++k) {
        masses_[terrain.cornersOf(pixel)[k]] += shares[k];
      }
    };
    for (int pixel = 0; pixel < terrain.pixelCount(); ++pixel) {
      if (masses.ofPixels[pixel] > 0) {
        spread(pixel, Vector<4>::Constant(masses.ofPixels[pixel] / 4));
      }
    }
    for (const auto& [pixel, shares] : masses.points) {
      spread(pixel, shares);
    }
    loaded_ = execution.itemsWhere(terrain.pixelCount(), 1 << 16,
                                   [&](int node) { return masses_[node] > 0; });
  }

  State<2> run(State<2> state, Random random) {
    const double mostWork = (rules_.isThorough ? 0.5 : 1) * (1.2e8 + 20.0 * terrain_.pixelCount());
    const int batch = std::max(32, state.size());
    // Every candidate gets its turn before the search gives up.
    const int patience = rules_.list != nullptr ? (rules_.list->size() + batch - 1) / batch : 3;
    const double tolerance = rules_.list != nullptr ? 1e-6 : 5e-3;
    survey(std::move(state));
    for (int idle = 0; idle < patience && work_ < mostWork; ++idle) {
      const std::vector<Vector<2>> places =
          rules_.list != nullptr ? nextCandidates(batch, random) : drawnPlaces(batch, random);
      std::vector<Exchange> found(places.size());
      execution_.forEach(count(places), 1, [&](int k) { found[k] = bestWith(places[k]); });
      for (int i = state_.fixedCount; i < state_.size() && state_.size() > 1 && rules_.variesCount;
           ++i) {
        found.push_back({gainOfClosing(i, {}), i, std::nullopt, {i, cells_[i].heir}});
      }
      for (const Exchange& one : found) {
        work_ += one.work;
      }
      idle = takeTheBest(std::move(found), tolerance * transport_ / state_.size()) ? -1 : idle;
    }
    return state_;
  }

private:
  struct Cell {
    double mass = 0;
    double charge = 0;
    /// The rise in transport if it were closed, and the generator that would get most of its mass.
    double loss = 0;
    int heir = -1;
  };
  /// What a new generator does to an old one's cell.
  struct Inroad {
    double taken = 0;
    /// The mass for which it would come second, and what that takes from the cell's loss.
    double inherited = 0;
    double relief = 0;
  };

  double costOf(const Leader& leader) const {
    return leader.generator >= 0 ? leader.power : unserved_;
  }
  double chargeOf(int i, double mass) const {
    return rules_.charge(state_.seedIds[i], state_.generators[i].position, std::max(mass, 0.0));
  }

  void survey(State<2> state) {
    state_ = std::move(state);
    diagram_.march(state_.generators, true, execution_);
    work_ += 3.0 * terrain_.pixelCount();
    cells_.assign(state_.size(), {});
    std::vector<std::map<int, double>> heirs(state_.size());
    transport_ = 0;
    for (const int node : loaded_) {
      const Leader& first = diagram_.leaderAt(node);
      transport_ += masses_[node] * costOf(first);
      if (const Leader& second = diagram_.runnerUpAt(node); first.generator >= 0) {
        cells_[first.generator].mass += masses_[node];
        cells_[first.generator].loss += masses_[node] * (costOf(second) - first.power);
        heirs[first.generator][second.generator] += masses_[node];
      }
    }
    energy_ = transport_;
    for (int i = 0; i < state_.size(); ++i) {
      energy_ += cells_[i].charge = chargeOf(i, cells_[i].mass);
      const auto most =
          std::max_element(heirs[i].begin(), heirs[i].end(),
                           [](const auto& a, const auto& b) { return a.second < b.second; });
      cells_[i].heir = most != heirs[i].end() ? most->first : -1;
    }
    spare_.clear();
    for (int i = state_.fixedCount; i < state_.size(); ++i) {
      spare_.emplace_back(-gainOfClosing(i, {}), i);
    }
    std::sort(spare_.begin(), spare_.end());
  }

  /// All that the new generator does not take is charged to the heir.
  double gainOfClosing(int i, const Inroad& inroad) const {
    const auto& [mass, charge, loss, heir] = cells_[i];
    const double left = mass - inroad.taken - inroad.inherited;
    return chargeOf(i, mass - inroad.taken) - loss + inroad.relief -
           (heir >= 0 ? chargeOf(heir, cells_[heir].mass + left) - cells_[heir].charge : 0);
  }

  /// Half are drawn where the mass is, and half where it is served worst.
  std::vector<Vector<2>> drawnPlaces(int wanted, Random& random) const {
    std::vector<Vector<2>> places;
    std::vector<double> sums(loaded_.size());
    for (const bool weighsCosts : {false, true}) {
      std::transform(loaded_.begin(), loaded_.end(), sums.begin(), [&](int node) {
        return masses_[node] * (weighsCosts ? costOf(diagram_.leaderAt(node)) : 1);
      });
      std::partial_sum(sums.begin(), sums.end(), sums.begin());
      for (int k = 0; k < wanted / 2; ++k) {
        const auto drawn =
            std::lower_bound(sums.begin(), sums.end(), random.uniform() * sums.back());
        places.push_back(terrain_.placeBy(terrain_.pixelOf(loaded_[drawn - sums.begin()])));
      }
    }
    return places;
  }

  std::vector<Vector<2>> nextCandidates(int wanted, Random& random) {
    const CandidateSites<2>& list = *rules_.list;
    for (int k = count(turns_); k < list.size(); ++k) {
      turns_.push_back(k);
      std::swap(turns_[k], turns_[static_cast<int>(random.uniform() * (k + 1))]);
    }
    const std::vector<bool> isTaken = list.takenBy(state_);
    std::vector<Vector<2>> places;
    for (int k = 0; k < std::min(wanted, list.size()); ++k, turn_ = (turn_ + 1) % list.size()) {
      places.insert(places.end(), isTaken[turns_[turn_]] ? 0 : 1, list[turns_[turn_]]);
    }
    return places;
  }

  Exchange bestWith(const Vector<2>& place) const {
    std::map<int, Inroad> inroads;
    double saving = 0;
    double mass = 0;
    Front front(terrain_, place);
    front.advance(HUGE_VALF, [&](const Pixel& at, float time, float /*margin*/) {
      const int node = terrain_.indexOf(at);
      const double cost = terrain_.costOf(time);
      const bool isNear = cost < diagram_.runnerUpAt(node).power;
      if (const double own = masses_[node]; isNear && own > 0) {
        const Leader& first = diagram_.leaderAt(node);
        Inroad& inroad = inroads[first.generator];
        (cost < first.power ? inroad.taken : inroad.inherited) += own;
        inroad.relief += own * (costOf(diagram_.runnerUpAt(node)) - std::max(cost, costOf(first)));
        saving += cost < first.power ? own * (costOf(first) - cost) : 0;
        mass += cost < first.power ? own : 0;
      }
      return isNear;
    });
    inroads.erase(-1);
    Exchange best{-infinity, -1, place, {}, 1.0 * front.reachedCount()};
    for (const auto& [i, inroad] : inroads) {
      saving += cells_[i].charge - chargeOf(i, cells_[i].mass - inroad.taken);
      best.touched.insert(best.touched.end(), inroad.taken > 0 ? 1 : 0, i);
    }
    best.gain = rules_.variesCount ? saving - rules_.charge(-1, place, mass) : best.gain;
    // Each place has its own spare generator among the first few, so that many can move at once.
    if (!spare_.empty()) {
      inroads[spare_[front.reachedCount() % (1 + count(spare_) / 16)].second];
    }
    for (const auto& [i, inroad] : inroads) {
      const double gain =
          state_.isFixed(i) ? -infinity
                            : saving + gainOfClosing(i, inroad) -
                                  rules_.charge(state_.seedIds[i], place, mass + inroad.inherited);
      best.closed = gain > best.gain ? i : best.closed;
      best.gain = std::max(best.gain, gain);
    }
    if (best.closed >= 0) {
      best.touched.insert(best.touched.end(), {best.closed, cells_[best.closed].heir});
    }
    return best;
  }

  /// As many as do not touch the same cells, or else the best alone. Returns whether any gained.
  bool takeTheBest(std::vector<Exchange> found, double leastGain) {
    std::stable_sort(found.begin(), found.end(),
                     [](const Exchange& a, const Exchange& b) { return a.gain > b.gain; });
    std::set<int> touched;
    std::vector<Exchange> chosen;
    for (const Exchange& one : found) {
      const auto isTouched = [&](int i) { return i >= 0 && touched.count(i) > 0; };
      if (one.gain > leastGain && std::none_of(one.touched.begin(), one.touched.end(), isTouched)) {
        touched.insert(one.touched.begin(), one.touched.end());
        chosen.push_back(one);
      }
    }
    const State<2> before = state_;
    const double energy = energy_;
    for (; !chosen.empty(); chosen.resize(chosen.size() > 1 ? 1 : 0)) {
      survey(after(before, chosen));
      if (energy_ < energy) {
        return true;
      }
    }
    if (energy_ != energy) {
      survey(before);
    }
    return false;
  }

  static State<2> after(State<2> state, const std::vector<Exchange>& exchanges) {
    std::vector<int> kept(state.size());
    std::iota(kept.begin(), kept.end(), 0);
    for (const Exchange& one : exchanges) {
      if (!one.opened) {
        kept.erase(std::find(kept.begin(), kept.end(), one.closed));
      } else if (one.closed >= 0) {
        state.generators[one.closed].position = *one.opened;
      } else {
        kept.push_back(state.size());
        state.add({*one.opened, 0});
      }
    }
    if (!kept.empty()) {
      state.keep(kept);
    }
    return state;
  }

  const Terrain& terrain_;
  const SwapRules<2>& rules_;
  const Execution& execution_;
  TravelDiagram diagram_;
  /// The cost of a unit of mass that no generator serves.
  double unserved_;
  /// Of the nodes, and those that have any.
  std::vector<double> masses_;
  std::vector<int> loaded_;

  State<2> state_;
  std::vector<Cell> cells_;
  /// The generators that can move, from the one that is missed least.
  std::vector<std::pair<double, int>> spare_;
  double transport_ = 0;
  double energy_ = 0;
  /// In nodes reached, so that results never vary.
  double work_ = 0;
  std::vector<int> turns_;
  int turn_ = 0;
};

} // namespace

State<2> swappedOn(const Terrain& terrain, const PixelMasses& masses, const State<2>& state,
                   const SwapRules<2>& rules, const Random& random, const Execution& execution) {
  State<2> plain = state.withoutMoments();
  plain.prices.clear();
  for (Generator<2>& generator : plain.generators) {
    generator.weight = 0;
  }
  return TravelSwaps(terrain, masses, rules, execution).run(std::move(plain), random);
}

} // namespace powercells
