#include "lifting/repair/Repair.h"

#include "lifting/repair/Flipper.h"
#include "lifting/repair/Refiller.h"

#include <algorithm>
#include <utility>

namespace powercells {
namespace {

/// The share of suspect simplices from which most repairs would fail or be slow.
constexpr double tooManySuspects = 0.3;

/// The work that refills may take, which is about that of starting afresh.
template <int D>
int budgetFor(const Triangulation<D>& triangulation) {
  return triangulation.sites().size();
}

template <int D>
class Repair {
public:
  Repair(Triangulation<D>& triangulation, const Execution& execution)
      : triangulation_(triangulation), execution_(execution), flipper_(triangulation),
        refiller_(triangulation) {}

  /// Returns the simplices that it created, or nothing if it gave up.
  std::optional<std::vector<int>> run(std::vector<int> suspects) {
    if (count(suspects) > 2000) {
      suspects = flipByDistricts(suspects);
    }
    // A flip may make possible one that was not, and often does.
    for (int before = count(suspects) + 1; count(suspects) < before;) {
      before = count(suspects);
      suspects = flipInTurn(std::move(suspects));
    }
    while (!suspects.empty()) {
      const int index = suspects.back();
      suspects.pop_back();
      std::vector<int> stuck = flipInTurn({index});
      while (!stuck.empty() && triangulation_.simplices()[stuck.back()].isRemoved()) {
        stuck.pop_back();
      }
      if (stuck.empty()) {
        continue;
      }
      execution_.checkpoint();
      suspects.insert(suspects.end(), stuck.begin(), stuck.end() - 1);
      const int firstNew = count(suspects);
      if (refiller_.work() > budgetFor(triangulation_) ||
          !refiller_.refillAround(stuck.back(), suspects)) {
        return std::nullopt;
      }
      created_.insert(created_.end(), suspects.begin() + firstNew, suspects.end());
    }
    return std::move(created_);
  }

private:
  using Job = typename Flipper<D>::Job;

  /// Returns the simplices that are stuck.
  std::vector<int> flipInTurn(std::vector<int> suspects) {
    std::vector<Job> jobs(1);
    jobs[0].slots = triangulation_.borrowSlots(count(suspects) / 4 + 8);
    jobs[0].suspects.swap(suspects);
    flipper_.run(jobs[0]);
    std::vector<int> stuck;
    collect(jobs, stuck);
    return stuck;
  }

  /// May run beside others, so it leaves alone what was stuck outside the job's territory.
  void flipWhileItHelps(Job& job) {
    const std::vector<int> outside = std::exchange(job.stuck, {});
    Flipper<D> flipper(triangulation_);
    for (int before = count(job.suspects) + 1; count(job.suspects) < before;) {
      before = count(job.suspects);
      flipper.run(job);
      job.suspects.swap(job.stuck);
    }
    job.stuck = joined<int>({outside, job.suspects});
  }

  std::vector<int> flipByDistricts(const std::vector<int>& suspects) {
    const Sites<D>& sites = triangulation_.sites();
    const Simplices<D>& simplices = triangulation_.simplices();
    std::vector<int> points(suspects.size());
    execution_.forEach(count(suspects), 1 << 14, [&](int k) {
      points[k] = simplices[suspects[k]].sites[highestCorner<D>(simplices[suspects[k]].sites)];
    });
    const auto groups = divideIntoDistricts(sites, triangulation_.torus(), points.data(),
                                            count(points), sites.size() / 2000.0, execution_);
    if (groups.empty()) {
      return suspects;
    }
    std::vector<int> stuck;
    for (const std::vector<District<D>>& group : groups) {
      // Earlier groups have changed some suspects, so these are sorted out before anything moves.
      std::vector<Job> jobs(group.size());
      execution_.forEach(count(group), 4, [&](int k) {
        Job& job = jobs[k];
        job.territory = group[k].territory;
        for (const int item : group[k].items) {
          if (const Simplex<D>& simplex = simplices[suspects[item]]; !simplex.isRemoved()) {
            (job.territory.holds(sites, simplex) ? job.suspects : job.stuck)
                .push_back(suspects[item]);
          }
        }
      });
      for (Job& job : jobs) {
        job.slots = triangulation_.borrowSlots(count(job.suspects) / 4 + 8);
      }
      execution_.forEach(count(jobs), 1, [&](int k) { flipWhileItHelps(jobs[k]); });
      collect(jobs, stuck);
    }
    return stuck;
  }

  void collect(std::vector<Job>& jobs, std::vector<int>& stuck) {
    for (Job& job : jobs) {
      triangulation_.returnSlots(job.slots);
      created_.insert(created_.end(), job.created.begin(), job.created.end());
      stuck.insert(stuck.end(), job.stuck.begin(), job.stuck.end());
    }
  }

  Triangulation<D>& triangulation_;
  const Execution& execution_;
  Flipper<D> flipper_;
  Refiller<D> refiller_;
  std::vector<int> created_;
};

} // namespace

template <int D>
bool removePoints(Triangulation<D>& triangulation, const std::vector<int>& sites,
                  const Execution& execution) {
  Refiller<D> refiller(triangulation);
  std::vector<int> created;
  return std::all_of(sites.begin(), sites.end(), [&](int site) {
    execution.checkpoint();
    return triangulation.simplexAt(site) < 0 ||
           (refiller.work() < budgetFor(triangulation) && refiller.removePoint(site, created));
  });
}

template <int D>
bool repair(Triangulation<D>& triangulation, Vertices<D>& vertices, const Execution& execution) {
  std::optional<std::vector<int>> suspects = vertices.inspect(triangulation, execution);
  if (!suspects || count(*suspects) > tooManySuspects * count(triangulation.simplices())) {
    return false;
  }
  std::optional<std::vector<int>> created =
      Repair<D>(triangulation, execution).run(std::move(*suspects));
  if (created) {
    vertices.update(triangulation, std::move(*created), execution);
  }
  return created.has_value();
}

POWERCELLS_INSTANTIATE(removePoints);
POWERCELLS_INSTANTIATE(repair);

} // namespace powercells
