#include "solver/swaps/SwapSearch.h"

namespace powercells {
namespace {

/// A change to a few facilities.
struct Proposal {
  /// Those that are new, are closed, move, or have other cells.
  std::vector<Facility> changed;
  /// All of its subproblem's.
  std::vector<int> slots;
  double gain = -infinity;

  bool exists() const { return !changed.empty(); }
};

/// Swaps one or a few facilities at a time for new ones, and relaxes. A result that is a little
/// worse is kept at first, since the way to a lower minimum often leads through one.
Layout bestAfterSwaps(Subproblem& part, Layout present, int swapCount, double mostWork,
                      double warmth, double leastGain, Random& random) {
  constexpr double chanceOfAnother = 0.3;
  Layout best = present;
  std::vector<int> movable;
  for (int i = 0; i < present.size(); ++i) {
    if (!present.facilities[i].isFixed) {
      movable.push_back(i);
    }
  }
  Layout trial;
  for (int k = 0; k < swapCount && (k == 0 || part.work() < mostWork) && !movable.empty(); ++k) {
    trial.facilities = present.facilities;
    trial.keys = present.keys;
    do {
      Facility& moved =
          trial.facilities[movable[static_cast<int>(random.uniform() * count(movable))]];
      if (const std::optional<Facility> drawn = part.draw(trial, -1, random)) {
        moved = {drawn->spot, moved.slot, drawn->candidate};
      }
    } while (random.uniform() < chanceOfAnother);
    const double bar =
        present.energy - warmth * (1 - (k + 1.0) / swapCount) * std::log(1 - random.uniform());
    part.relax(trial, bar);
    if (trial.energy < bar) {
      std::swap(present, trial);
      // The same cells with their facilities exchanged would block other proposals.
      best = present.energy < best.energy - leastGain ? present : best;
    }
  }
  return best;
}

class SwapSearch {
public:
  SwapSearch(std::vector<Facility> facilities, const Demand& demand,
             const std::vector<Vector<3>>& candidates, std::vector<bool> isTaken,
             const Charge& charge, bool variesCount, const Effort& effort,
             const Execution& execution)
      : facilities_(std::move(facilities)), demand_(demand), isTaken_(std::move(isTaken)),
        charge_(charge), variesCount_(variesCount), effort_(effort), execution_(execution),
        allocation_(demand, candidates), isStale_(facilities_.size(), true) {}

  std::vector<Facility> run(const Random& random) {
    update();
    for (int step = 0; step < effort_.lloydSteps; ++step) {
      relaxEachAlone(random);
    }
    for (int round = 0; work_ < effort_.work; ++round) {
      std::vector<Job> jobs = mostPromising(More);
      const std::vector<Job> others = mostPromising(Fewer);
      jobs.insert(jobs.end(), others.begin(), others.end());
      if (jobs.empty()) {
        break;
      }
      execution_.forEach(count(jobs), 1, [&](int k) {
        solve(jobs[k], std::min(effort_.work - work_, effort_.work / 3) / count(jobs),
              random.fork(round).fork(k));
      });
      takeTheBest(jobs);
      update();
    }
    return facilities_;
  }

private:
  enum Kind { More, Fewer };

  /// What is known of a facility since its cell last changed.
  struct Record {
    double mass = -1;
    std::array<int, 2> tries{};
    std::array<Proposal, 2> best;
  };

  struct Job {
    int slot;
    Kind kind;
    Proposal moving{};
    Proposal counting{};
    double work = 0;
  };

  double chargeOf(int slot, double mass) const {
    return charge_ ? charge_(facilities_[slot], mass) : 0;
  }

  void update() {
    allocation_.update(facilities_, isStale_, execution_);
    records_.resize(facilities_.size());
    isTouched_.resize(facilities_.size());
    double transport = 0;
    openCount_ = 0;
    for (int slot = 0; slot < count(facilities_); ++slot) {
      const Allocation::Cell& cell = allocation_.cell(slot);
      if (isTouched_[slot] || cell.mass != records_[slot].mass) {
        isTouched_[slot] = true;
        records_[slot] = {cell.mass, {}, {}};
      }
      transport += cell.transport;
      openCount_ += facilities_[slot].isOpen ? 1 : 0;
      work_ += 30 + (isStale_[slot] ? 200.0 : 10.0) * allocation_.lumpsOf(slot).size();
    }
    for (Record& record : records_) {
      for (Proposal& proposal : record.best) {
        proposal = isAvailable(proposal) ? std::move(proposal) : Proposal();
      }
    }
    meanTransport_ = transport / openCount_;
    isTouched_.assign(facilities_.size(), false);
    isStale_.assign(facilities_.size(), false);
  }

  /// A step of Lloyd's algorithm, which spares the subproblems the first and longest of theirs.
  void relaxEachAlone(const Random& random) {
    const std::vector<Facility> before = facilities_;
    const Charge none;
    execution_.forEach(count(before), 64, [&](int slot) {
      Random own = random;
      Subproblem part(demand_, allocation_, before, {slot}, isTaken_, none, own);
      Layout layout = part.start();
      part.relax(layout, -infinity);
      facilities_[slot].spot = demand_.space.wrap(layout.facilities[0].spot);
    });
    isStale_.flip();
    update();
  }

  /// Where a cell's own numbers promise most. Each try in vain takes from that.
  std::vector<Job> mostPromising(Kind kind) const {
    std::vector<std::pair<double, int>> ranked;
    for (int slot = 0; slot < count(facilities_); ++slot) {
      const int tries = records_[slot].tries[kind];
      if (!facilities_[slot].isOpen || tries >= effort_.tries ||
          (kind == Fewer && facilities_[slot].isFixed)) {
        continue;
      }
      const auto [mass, transport, utility] = allocation_.cell(slot);
      const double saving = demand_.space.degree / demand_.space.dimension * transport / 2;
      const double promise =
          kind == More ? saving + chargeOf(slot, mass) - 2 * chargeOf(slot, mass / 2)
                       : 2 * chargeOf(slot, mass) - chargeOf(slot, 2 * mass) - utility / 2;
      const double left = promise > 0 ? promise / (1 + tries) : promise * (1 + tries);
      ranked.emplace_back(std::isnan(left) ? 0 : -left, slot);
    }
    const int wanted = std::min(count(ranked), 1 + openCount_ / 12);
    std::partial_sort(ranked.begin(), ranked.begin() + wanted, ranked.end());
    std::vector<Job> jobs;
    std::transform(ranked.begin(), ranked.begin() + wanted, std::back_inserter(jobs),
                   [kind](const auto& entry) {
                     return Job{entry.second, kind};
                   });
    return jobs;
  }

  static Proposal proposalOf(const Layout& from, const Layout& to, double gain) {
    Proposal proposal{{}, {}, gain};
    int at = 0;
    for (int i = 0; i < from.size(); ++i) {
      Facility facility = from.facilities[i];
      proposal.slots.push_back(facility.slot);
      if (at == to.size() || to.facilities[at].slot != facility.slot) {
        facility.isOpen = false;
        proposal.changed.push_back(facility);
        continue;
      }
      if (to.facilities[at].spot != facility.spot || to.masses[at] != from.masses[i]) {
        proposal.changed.push_back(to.facilities[at]);
      }
      ++at;
    }
    proposal.changed.insert(proposal.changed.end(), to.facilities.begin() + at,
                            to.facilities.end());
    return proposal;
  }

  void solve(Job& job, double mostWork, Random random) const {
    const int size = effort_.size - static_cast<int>(random.uniform() * effort_.size / 2);
    const std::vector<int> slots = allocation_.slotsRound(job.slot, size, random);
    Subproblem part(demand_, allocation_, facilities_, slots, isTaken_, charge_, random);
    double transport = 0;
    for (const int slot : slots) {
      transport += allocation_.cell(slot).transport;
    }
    const double warmth = 0.15 * transport / count(slots);
    const Layout& start = part.start();
    Layout best = start;
    part.relax(best);
    best = bestAfterSwaps(part, std::move(best), effort_.innerSwaps, 0.7 * mostWork, warmth,
                          leastGain(), random);
    if (start.energy - best.energy > leastGain()) {
      job.moving = proposalOf(start, best, start.energy - best.energy);
    } else if (best.energy > start.energy) {
      best = start;
    }

    Layout other{best.facilities};
    if (job.kind == Fewer && other.size() > 1) {
      other.facilities.erase(other.facilities.begin());
    } else if (const auto drawn = job.kind == More ? part.draw(best, 0, random) : std::nullopt) {
      other.facilities.push_back(*drawn);
    }
    if (other.size() != best.size()) {
      part.relax(other);
      other = bestAfterSwaps(part, std::move(other), effort_.innerSwaps / 2, mostWork, warmth,
                             leastGain(), random);
      job.counting = proposalOf(start, other, best.energy - other.energy);
    }
    job.work = part.work();
  }

  double leastGain() const { return effort_.tolerance * meanTransport_; }

  /// Whether it changes nothing that has changed since it was made.
  bool isAvailable(const Proposal& proposal) const {
    const auto isFree = [&](const Facility& facility) {
      if (facility.slot >= 0 && isTouched_[facility.slot]) {
        return false;
      }
      const auto standsThere = [&](const Facility& other) {
        return other.slot >= 0 && facilities_[other.slot].candidate == facility.candidate;
      };
      return facility.candidate < 0 || !isTaken_[facility.candidate] ||
             std::any_of(proposal.changed.begin(), proposal.changed.end(), standsThere);
    };
    return proposal.exists() &&
           std::all_of(proposal.changed.begin(), proposal.changed.end(), isFree);
  }

  static bool overlap(const Proposal& a, const Proposal& b) {
    const auto meet = [](const Facility& one, const Facility& other) {
      return (one.slot >= 0 && one.slot == other.slot) ||
             (one.candidate >= 0 && one.candidate == other.candidate);
    };
    return std::find_first_of(a.changed.begin(), a.changed.end(), b.changed.begin(),
                              b.changed.end(), meet) != a.changed.end();
  }

  void take(const Proposal& proposal) {
    for (const Facility& facility : proposal.changed) {
      if (facility.slot >= 0 && facility.candidate >= 0) {
        isTaken_[facilities_[facility.slot].candidate] = false;
      }
    }
    for (Facility facility : proposal.changed) {
      if (facility.slot < 0) {
        const auto isClosed = [](const Facility& own) { return !own.isOpen; };
        facility.slot = static_cast<int>(
            std::find_if(facilities_.begin(), facilities_.end(), isClosed) - facilities_.begin());
        facilities_.resize(std::max(count(facilities_), facility.slot + 1));
        isTouched_.resize(facilities_.size());
        isStale_.resize(facilities_.size());
      }
      facility.spot = demand_.space.wrap(facility.spot);
      facilities_[facility.slot] = facility;
      isTouched_[facility.slot] = isStale_[facility.slot] = true;
      if (facility.isOpen && facility.candidate >= 0) {
        isTaken_[facility.candidate] = true;
      }
    }
    for (const int slot : proposal.slots) {
      isStale_[slot] = true;
    }
  }

  void takeTheBest(std::vector<Job>& jobs) {
    std::vector<const Proposal*> single;
    for (Job& job : jobs) {
      Record& record = records_[job.slot];
      ++record.tries[job.kind];
      work_ += job.work;
      if (job.counting.gain > record.best[job.kind].gain) {
        record.best[job.kind] = std::move(job.counting);
      }
      single.push_back(&job.moving);
    }
    std::array<std::vector<const Proposal*>, 2> counting;
    for (const Record& record : records_) {
      for (const Kind kind : {More, Fewer}) {
        if (record.best[kind].exists()) {
          (variesCount_ ? single : counting[kind]).push_back(&record.best[kind]);
        }
      }
    }
    for (auto* list : {&single, &counting[More], &counting[Fewer]}) {
      std::stable_sort(list->begin(), list->end(),
                       [](const Proposal* a, const Proposal* b) { return a->gain > b->gain; });
    }
    auto first = counting[Fewer].begin();
    for (const Proposal* more : counting[More]) {
      first = std::find_if(first, counting[Fewer].end(),
                           [&](const Proposal* fewer) { return isAvailable(*fewer); });
      for (auto fewer = first; fewer != counting[Fewer].end() && isAvailable(*more) &&
                               more->gain + (*fewer)->gain > leastGain();
           ++fewer) {
        if (isAvailable(**fewer) && !overlap(*more, **fewer)) {
          take(**fewer);
          take(*more);
        }
      }
    }
    for (const Proposal* proposal : single) {
      if (proposal->gain > leastGain() && isAvailable(*proposal)) {
        take(*proposal);
      }
    }
  }

  std::vector<Facility> facilities_;
  const Demand& demand_;
  std::vector<bool> isTaken_;
  const Charge& charge_;
  bool variesCount_;
  Effort effort_;
  const Execution& execution_;

  Allocation allocation_;
  std::vector<Record> records_;
  /// Since the last update: those whose cells have changed, and those whose lumps may have.
  std::vector<bool> isTouched_;
  std::vector<bool> isStale_;
  int openCount_ = 0;
  double meanTransport_ = 0;
  double work_ = 0;
};

} // namespace

std::vector<Facility> improvedBySwaps(std::vector<Facility> facilities, const Demand& demand,
                                      const std::vector<Vector<3>>& candidates,
                                      std::vector<bool> isTaken, const Charge& charge,
                                      bool variesCount, const Effort& effort, const Random& random,
                                      const Execution& execution) {
  return SwapSearch(std::move(facilities), demand, candidates, std::move(isTaken), charge,
                    variesCount, effort, execution)
      .run(random);
}

} // namespace powercells
