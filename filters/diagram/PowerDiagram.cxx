#include "diagram/PowerDiagram.h"

#include "diagram/PeriodicCopies.h"
#include "lifting/insertion/SpatialOrder.h"
#include "lifting/repair/Repair.h"
#include "support/Compiler.h"

#include <atomic>
#include <numeric>

namespace powercells {
namespace {

constexpr int sitesPerBlock = 1 << 12;

/// Translation keeps the order of these ranks, so ties are broken alike in every period.
template <int D>
int rankOf(int generator, const Shift<D>& shift) {
  return generator * shiftCount<D> + codeOf<D>(shift);
}

} // namespace

template <int D>
PowerDiagram<D>::PowerDiagram(const Domain<D>& domain)
    : domain_(domain), grid_(domain), vertices_(32 * epsilon * domain.bounds().sizes().minCoeff()) {
}

template <int D>
void PowerDiagram<D>::build(const Generators<D>& generators, const Execution& execution) {
  generatorCount_ = count(generators);
  ids_.clear();
  copies_.clear();
  shifts_.clear();
  const auto positionOfGenerator = [&](int i) { return grid_.snapped(generators[i].position); };
  generatorOfCell_ = spatialOrder<D>(generatorCount_, positionOfGenerator, execution);

  triangulation_.reset(grid_.enclosure().walls(), grid_.enclosure().corners());
  const auto siteOfCell = [&](int cell) {
    const int i = generatorOf(cell);
    return std::pair(WeightedPoint<D>{positionOfGenerator(i), generators[i].weight},
                     rankOf<D>(i, Shift<D>::Zero()));
  };
  triangulation_.add(cellCount(), siteOfCell, execution);
  insertAddedSites(execution);

  if (domain_.isPeriodic()) {
    const ShiftSets meetingTheBox = copiesThatMayMeetTheBox(*this, execution);
    addCopies(meetingTheBox, ShiftSets(cellCount()));
    insertAddedSites(execution);
    shifts_ = copiesNextToGenerators(*this, execution);
    addCopies(shifts_, meetingTheBox);
    insertAddedSites(execution);
  }
}

template <int D>
void PowerDiagram<D>::insertAddedSites(const Execution& execution) {
  const int firstNew = triangulation_.insertAdded(execution);
  vertices_.compute(triangulation_, firstNew, execution);
}

template <int D>
void PowerDiagram<D>::addCopies(const ShiftSets& wanted, const ShiftSets& present) {
  std::array<std::vector<int>, shiftCount<D>> cellsByShift;
  const std::uint32_t itself = bitOf<D>(Shift<D>::Zero());
  for (int cell = 0; cell < cellCount(); ++cell) {
    for (std::uint32_t bits = wanted[cell] & ~present[cell] & ~itself; bits != 0;
         bits &= bits - 1) {
      cellsByShift[trailingZeros(bits)].push_back(cell);
    }
  }
  for (int code = 0; code < shiftCount<D>; ++code) {
    const Shift<D> shift = shiftOf<D>(code);
    const Vector<D> step =
        (shift.array() == 0)
            .select(0, grid_.torus().period.cwiseProduct(shift.template cast<double>()));
    for (const int cell : cellsByShift[code]) {
      triangulation_.add({positionOf(cell) + step, sites().point(siteOf(cell)).weight},
                         rankOf<D>(generatorOf(cell), shift));
      copies_.push_back({cell, shift});
    }
  }
}

template <int D>
void PowerDiagram<D>::update(const Generators<D>& generators, const std::vector<int>& ids,
                             const Execution& execution) {
  if (ids_.empty() || !repairFor(generators, ids, execution)) {
    build(generators, execution);
  }
  if (ids_.size() != ids.size()) {
    ids_ = ids;
  }
}

template <int D>
bool PowerDiagram<D>::repairFor(const Generators<D>& generators, const std::vector<int>& ids,
                                const Execution& execution) {
  const std::vector<int> leftOut = renumberGenerators(ids);
  if (!isWithinReach(generators, execution) || !foldCopies(execution) ||
      !removePoints(triangulation_, leftOut, execution)) {
    return false;
  }
  execution.forEach(cellCount(), sitesPerBlock, [&](int cell) {
    if (const int i = generatorOf(cell); i >= 0) {
      triangulation_.move(siteOf(cell),
                          {grid_.snapped(generators[i].position), generators[i].weight});
    }
  });
  return repair(triangulation_, vertices_, execution);
}

/// Returns the sites of the generators that the ids leave out.
template <int D>
std::vector<int> PowerDiagram<D>::renumberGenerators(const std::vector<int>& ids) {
  std::vector<int> leftOut;
  if (count(ids) == generatorCount_) {
    return leftOut;
  }
  std::vector<int> newIndex(generatorCount_, -1);
  for (int old = 0, i = 0; i < count(ids); ++old) {
    if (ids_[old] == ids[i]) {
      newIndex[old] = i++;
    }
  }
  for (int cell = 0; cell < cellCount(); ++cell) {
    if (int& i = generatorOfCell_[cell]; i >= 0) {
      i = newIndex[i];
      if (i < 0) {
        leftOut.push_back(siteOf(cell));
      }
    }
  }
  generatorCount_ = count(ids);
  return leftOut;
}

/// A repair cannot bring back a hidden generator, or follow one that leaps round the torus.
template <int D>
bool PowerDiagram<D>::isWithinReach(const Generators<D>& generators,
                                    const Execution& execution) const {
  const Torus<D>& torus = grid_.torus();
  std::atomic<bool> all = true;
  execution.forEach(cellCount(), sitesPerBlock, [&](int cell) {
    if (const int i = generatorOf(cell); i >= 0) {
      const Vector<D>& from = positionOf(cell);
      const Vector<D> step = domain_.isPeriodic()
                                 ? torus.nearest(domain_.wrap(generators[i].position), from) - from
                                 : Vector<D>::Zero().eval();
      if (isEmpty(cell) || (step.array().abs() > Torus<D>::step * torus.period.array()).any()) {
        all = false;
      }
    }
  });
  return all;
}

template <int D>
bool PowerDiagram<D>::foldCopies(const Execution& execution) {
  if (shifts_.empty()) {
    return true;
  }
  std::vector<int> originals(sites().size());
  std::iota(originals.begin(), originals.begin() + sites().wallCount(), 0);
  for (int site = sites().wallCount(); site < sites().size(); ++site) {
    originals[site] = isEmpty(copyAt(site).cell) ? -1 : siteOf(copyAt(site).cell);
  }
  if (!triangulation_.fold(grid_.torus(), siteOf(cellCount()), originals, execution)) {
    return false;
  }
  copies_ = {};
  shifts_ = ShiftSets();
  return true;
}

template class PowerDiagram<2>;
template class PowerDiagram<3>;

} // namespace powercells
