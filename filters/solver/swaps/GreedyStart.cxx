#include "solver/swaps/GreedyStart.h"

namespace powercells {
namespace {

/// Draws items in proportion to chances that change.
class Lottery {
public:
  explicit Lottery(int itemCount) : size_(itemCount), sums_(2 * std::size_t(itemCount)) {}

  double total() const { return sums_[1]; }

  void set(int item, double chance) {
    sums_[size_ + item] = chance;
    for (std::size_t node = (size_ + item) / 2; node > 0; node /= 2) {
      sums_[node] = sums_[2 * node] + sums_[2 * node + 1];
    }
  }

  int draw(Random& random) const {
    double left = random.uniform() * total();
    std::size_t node = 1;
    while (node < size_) {
      const bool isSecond = left >= sums_[2 * node] && sums_[2 * node + 1] > 0;
      left -= isSecond ? sums_[2 * node] : 0;
      node = 2 * node + (isSecond ? 1 : 0);
    }
    return static_cast<int>(node - size_);
  }

private:
  std::size_t size_;
  std::vector<double> sums_;
};

/// Lumps, each with the nearest of the sites that have been opened.
class Coverage {
public:
  /// By how much more than its transport a site's cell of some mass needs to be divided.
  using Urgency = std::function<double(int site, double mass, double transport)>;

  Coverage(const Demand& demand, int siteCount, Urgency urgency, const Execution& execution)
      : demand_(demand), urgency_(std::move(urgency)),
        tree_(
            demand.size(), [&](int k) { return Box<3>(demand.spots[k]); }, execution),
        reaches_(tree_.nodes().size(), infinity), lottery_(siteCount) {
    for (const int k : tree_.order()) {
      lumps_.push_back({demand.spots[k], demand.masses[k]});
    }
  }

  /// Otherwise each lump has a site on it.
  bool canGain() const { return lottery_.total() > 0; }

  void open(const Vector<3>& spot) {
    const int site = count(cells_);
    cells_.emplace_back();
    losers_.assign(1, site);
    forEachNearerTo(spot, true, [&](int k, double squaredDistance) {
      Served& lump = lumps_[k];
      if (lump.site != site) {
        cells_[site].lumps.push_back(k);
        losers_.push_back(std::max(lump.site, 0));
      }
      lump = {lump.spot, lump.mass,     squaredDistance, demand_.space.costOf(squaredDistance),
              site,      lump.isRetired};
    });
    std::sort(losers_.begin(), losers_.end());
    std::for_each(losers_.begin(), std::unique(losers_.begin(), losers_.end()),
                  [this](int loser) { recount(loser); });
  }

  const Vector<3>& standOf(int lump) const { return demand_.stands[tree_.order()[lump]]; }
  /// A site on its stand is not at its centre, but a second there would have no cell.
  void retire(int lump) {
    lumps_[lump].isRetired = true;
    recount(lumps_[lump].site);
  }

  /// A lump that is badly served, and the urgency of its cell.
  std::pair<int, double> draw(Random& random) const {
    const Cell& cell = cells_[lottery_.draw(random)];
    double left = random.uniform() * cell.transport;
    int drawn = 0;
    for (auto k = cell.lumps.begin(); k != cell.lumps.end() && left >= 0; ++k) {
      left -= lumps_[*k].transport();
      drawn = lumps_[*k].transport() > 0 ? *k : drawn;
    }
    return {drawn, cell.urgency};
  }

  double savingAt(const Vector<3>& spot) {
    double saving = 0;
    forEachNearerTo(spot, false, [&](int k, double squaredDistance) {
      saving += lumps_[k].mass * (lumps_[k].cost - demand_.space.costOf(squaredDistance));
    });
    return saving;
  }

private:
  struct Served {
    Vector<3> spot;
    double mass;
    double squaredDistance = infinity;
    double cost = infinity;
    int site = -1;
    bool isRetired = false;

    double transport() const { return isRetired ? 0 : mass * cost; }
  };

  struct Cell {
    std::vector<int> lumps;
    double transport = 0;
    double urgency = 0;
  };

  void recount(int site) {
    Cell& cell = cells_[site];
    cell.lumps.erase(std::remove_if(cell.lumps.begin(), cell.lumps.end(),
                                    [&](int k) { return lumps_[k].site != site; }),
                     cell.lumps.end());
    double mass = 0;
    cell.transport = 0;
    for (const int k : cell.lumps) {
      mass += lumps_[k].mass;
      cell.transport += lumps_[k].transport();
    }
    cell.urgency = mass > 0 ? urgency_(site, mass, cell.transport) : 0;
    lottery_.set(site, cell.transport * cell.urgency);
  }

  /// Calls visit(lump, squared distance) for those that are nearer to a spot than to their sites.
  template <typename Visit>
  void forEachNearerTo(const Vector<3>& spot, bool changesThem, const Visit& visit) {
    for (const Vector<3>& shift : demand_.space.shifts) {
      descend(0, spot + shift, changesThem, visit);
    }
  }

  template <typename Visit>
  void descend(int index, const Vector<3>& spot, bool changesThem, const Visit& visit) {
    const auto& [bounds, begin, end, halves] = tree_.nodes()[index];
    if ((bounds.min() - spot).cwiseMax(spot - bounds.max()).cwiseMax(0).squaredNorm() >=
        reaches_[index]) {
      return;
    }
    double reach = 0;
    if (halves != 0) {
      descend(halves, spot, changesThem, visit);
      descend(halves + 1, spot, changesThem, visit);
      reach = std::max(reaches_[halves], reaches_[halves + 1]);
    }
    for (int k = begin; halves == 0 && k < end; ++k) {
      if (const double q = (lumps_[k].spot - spot).squaredNorm(); q < lumps_[k].squaredDistance) {
        visit(k, q);
      }
      reach = std::max(reach, lumps_[k].squaredDistance);
    }
    reaches_[index] = changesThem ? reach : reaches_[index];
  }

  const Demand& demand_;
  Urgency urgency_;
  BoxTree<3> tree_;
  /// In the order of the tree.
  std::vector<Served> lumps_;
  /// For each node, the largest squared distance of a lump.
  std::vector<double> reaches_;
  std::vector<Cell> cells_;
  Lottery lottery_;
  std::vector<int> losers_;
};

/// What one more cell would add to the cost, near cells of some mass.
double priceOfOneMore(const Cost& cost, double mass) {
  const Jet f = cost(mass);
  return f.value - mass * f.slope;
}

/// Among ideal cells, transport goes as that price. A crowded cell gains by being divided
/// itself, and a bound on the mass soon outweighs both.
double urgencyOf(double mass, double transport, const MassRange& range, const Cost& cost,
                 double meanMass) {
  const double price = priceOfOneMore(cost, mass);
  const double ratio = cost.isNone()      ? 1
                       : cost.isConcave() ? priceOfOneMore(cost, meanMass) / price
                                          : 1 + std::max(-price, 0.0) / transport;
  const double beyond = mass > range.most        ? mass / range.most
                        : mass < 2 * range.least ? mass / (2 * range.least)
                                                 : 1;
  return (ratio > 0 && ratio < infinity ? ratio : 1) *
         (beyond == 1 ? 1 : std::pow(std::clamp(beyond, 1e-6, 1e6), 8));
}

} // namespace

template <int D>
bool suitsGreedyStart(const Medium<D>& medium, SeedId seedCount, int fixedCount) {
  const bool isPlain =
      fixedCount == 0 && !medium.traits().mayHaveVoids && !medium.confinement().hasARule();
  return seedCount > fixedCount && seedCount < (isPlain ? 10'000 : 250'000);
}

template <int D>
void placeGreedily(State<D>& state, const Demand& demand, const Medium<D>& medium, const Cost& cost,
                   const std::function<MassRange(int generator)>& rangeOf, Random random,
                   const Execution& execution) {
  // Within a reach, a saving is quick to find, and a descent cannot mend a poor choice.
  const int drawsForEach =
      demand.space.ceiling < infinity ? std::clamp(2 * demand.size() / state.size(), 4, 1024) : 4;
  const Distance<D>& distance = medium.distance();
  const Confinement<D> confinement = medium.confinement();
  const CandidateSites<D>* list = confinement.list();
  const auto spotOf = [&](const Vector<D>& place) {
    return demand.space.wrap(distance.spotOf(medium.domain().wrap(place)));
  };
  const Generators<D> before = state.generators;
  const double meanMass = medium.totalMass() / state.size();
  Coverage coverage(
      demand, state.size(),
      [&](int i, double mass, double transport) {
        return urgencyOf(mass, transport, rangeOf(i), cost, meanMass);
      },
      execution);

  // If none is fixed, the first stays where chance has put it.
  State<D> standing({before.begin(), before.begin() + std::max(state.fixedCount, 1)},
                    state.fixedCount);
  std::vector<bool> isTaken = list != nullptr ? list->takenBy(standing) : std::vector<bool>();
  for (const Generator<D>& generator : standing.generators) {
    execution.checkpoint();
    coverage.open(spotOf(generator.position));
  }
  for (int i = standing.size(); i < state.size(); ++i) {
    execution.checkpoint();
    if (!coverage.canGain()) {
      state.generators = before;
      return;
    }
    double best = -1;
    Vector<3> chosen = Vector<3>::Zero();
    int candidate = -1;
    int drawn = 0;
    for (int k = 0; k < drawsForEach; ++k) {
      const auto [lump, urgency] = coverage.draw(random);
      Vector<3> spot = coverage.standOf(lump);
      const int own =
          list != nullptr ? list->tree().nearestTo(spot, [&](int c) { return !isTaken[c]; }) : -1;
      spot = own >= 0 ? demand.space.wrap(list->tree()[own]) : spot;
      if (const double score = urgency * coverage.savingAt(spot); !(score <= best)) {
        std::tie(best, chosen, candidate, drawn) = std::tie(score, spot, own, lump);
      }
    }
    if (candidate >= 0) {
      isTaken[candidate] = true;
    } else {
      coverage.retire(drawn);
    }
    state.generators[i].position =
        candidate >= 0 ? (*list)[candidate] : medium.domain().wrap(distance.placeOf(chosen));
    coverage.open(chosen);
  }
}

POWERCELLS_INSTANTIATE(suitsGreedyStart);
POWERCELLS_INSTANTIATE(placeGreedily);

} // namespace powercells
