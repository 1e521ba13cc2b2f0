#include "diagram/PowerDiagram.h"

#include "lifting/DualVertex.h"
#include "lifting/SpatialOrder.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

template <int D>
Domain<D> enclosureOf(const Domain<D>& domain) {
  Box<D> box = domain.bounds();
  for (int axis = 0; axis < D; ++axis) {
    if (domain.periodic()[axis]) {
      box.min()[axis] -= domain.bounds().sizes()[axis];
      box.max()[axis] += domain.bounds().sizes()[axis];
    }
  }
  return domain.isPeriodic() ? Domain<D>(box) : domain;
}

template <int D>
std::uint32_t bitOf(const Shift<D>& shift) {
  return 1U << codeOf<D>(shift);
}

template <int D>
Box<D> grown(const Box<D>& box, double margin) {
  return {(box.min().array() - margin).matrix(), (box.max().array() + margin).matrix()};
}

} // namespace

template <int D>
PowerDiagram<D>::PowerDiagram(const Domain<D>& domain)
    : domain_(domain), enclosure_(enclosureOf(domain)) {
  for (int axis = 0; axis < D; ++axis) {
    const Box<D>& box = enclosure_.bounds();
    const double reach = std::max(-box.min()[axis], box.max()[axis]);
    quantum_[axis] = std::ldexp(epsilon, std::ilogb(reach * (1 + 8 * epsilon)));
    period_[axis] = std::round(domain.bounds().sizes()[axis] / quantum_[axis]) * quantum_[axis];
  }
}

template <int D>
Vector<D> PowerDiagram<D>::snapped(const Vector<D>& position) const {
  Vector<D> result = domain_.wrap(position);
  for (int axis = 0; axis < D; ++axis) {
    if (domain_.periodic()[axis]) {
      // Generators must stay less than a period apart.
      const double first = std::rint(domain_.bounds().min()[axis] / quantum_[axis]);
      const double last = first + period_[axis] / quantum_[axis] - 1;
      result[axis] = std::min(std::rint(result[axis] / quantum_[axis]), last) * quantum_[axis];
    }
  }
  return result;
}

template <int D>
void PowerDiagram<D>::build(const Generators<D>& generators, const Execution& execution) {
  Generators<D> wrapped;
  if (domain_.isPeriodic()) {
    wrapped.resize(generators.size());
    execution.forEach(count(generators), 1 << 15, [&](int i) {
      wrapped[i] = {snapped(generators[i].position), generators[i].weight};
    });
  }
  const Generators<D>& points = domain_.isPeriodic() ? wrapped : generators;

  generatorOfCell_ = spatialOrder(points, execution);
  copies_.clear();
  triangulation_.reset(enclosure_.walls(), enclosure_.corners());
  for (const int generator : generatorOfCell_) {
    addSite(points[generator], generator, Shift<D>::Zero());
  }
  insertAddedSites(execution);

  if (domain_.isPeriodic()) {
    const CopySet meetingTheBox = copiesThatMayMeetTheBox();
    addCopies(meetingTheBox, CopySet(cellCount()));
    insertAddedSites(execution);
    shifts_ = copiesNextToGenerators();
    addCopies(shifts_, meetingTheBox);
    insertAddedSites(execution);
  }
}

template <int D>
void PowerDiagram<D>::addSite(const WeightedPoint<D>& point, int generator, const Shift<D>& shift) {
  // Translation keeps the order of these ranks, so ties are broken alike in every period.
  triangulation_.add(point, generator * shiftCount<D> + codeOf<D>(shift));
}

template <int D>
void PowerDiagram<D>::insertAddedSites(const Execution& execution) {
  triangulation_.insertAdded(execution);
  const Simplices<D>& simplices = triangulation_.simplices();
  const double accuracy = 32 * epsilon * domain_.bounds().sizes().minCoeff();
  vertices_.resize(simplices.size());
  execution.forEach(count(simplices), 1 << 13, [&](int index) {
    if (!simplices[index].isRemoved()) {
      vertices_[index] = dualVertex<D>(sites(), simplices[index].sites, accuracy);
    }
  });
}

template <int D>
void PowerDiagram<D>::addCopies(const CopySet& wanted, const CopySet& present) {
  std::array<std::vector<int>, shiftCount<D>> cellsByShift;
  for (int cell = 0; cell < cellCount(); ++cell) {
    std::uint32_t bits = wanted[cell] & ~present[cell] & ~bitOf<D>(Shift<D>::Zero());
    for (; bits != 0; bits &= bits - 1) {
      cellsByShift[__builtin_ctz(bits)].push_back(cell);
    }
  }
  for (int code = 0; code < shiftCount<D>; ++code) {
    const Shift<D> shift = shiftOf<D>(code);
    for (const int cell : cellsByShift[code]) {
      WeightedPoint<D> copy = sites().point(siteOf(cell));
      copy.position += period_.cwiseProduct(shift.template cast<double>());
      addSite(copy, generatorOf(cell), shift);
      copies_.push_back({cell, shift});
    }
  }
}

/// Copies only shrink cells, so a copy can meet the box only if the cell, as it is without copies,
/// leaves the box on the opposite sides. With these added, the diagram is right inside the box.
/// (The two rounds of copies follow Lévy, Mohayaee and von Hausegger 2021.)
template <int D>
typename PowerDiagram<D>::CopySet PowerDiagram<D>::copiesThatMayMeetTheBox() const {
  const Box<D> inner = grown(domain_.bounds(), -2 * domain_.resolution());
  const Vector<D> reach = (period_ / 2).array() + 2 * domain_.resolution();
  std::vector<Box<D>> outside(cellCount());
  const Simplices<D>& simplices = triangulation_.simplices();
  for (int index = 0; index < count(simplices); ++index) {
    if (!simplices[index].isRemoved() && !inner.contains(vertices_[index])) {
      for (const int site : simplices[index].sites) {
        if (!sites().isWall(site)) {
          outside[copyAt(site).cell].extend(vertices_[index]);
        }
      }
    }
  }
  CopySet wanted(cellCount());
  for (int cell = 0; cell < cellCount(); ++cell) {
    const Vector<D> lowest = outside[cell].min().cwiseMax(positionOf(cell) - reach);
    const Vector<D> highest = outside[cell].max().cwiseMin(positionOf(cell) + reach);
    std::uint32_t bits = bitOf<D>(Shift<D>::Zero());
    for (int axis = 0, stride = 1; axis < D; ++axis, stride *= 3) {
      if (domain_.periodic()[axis]) {
        bits |= (lowest[axis] < inner.min()[axis] ? bits << stride : 0) |
                (highest[axis] > inner.max()[axis] ? bits >> stride : 0);
      }
    }
    wanted[cell] = bits;
  }
  return wanted;
}

/// Every vertex of the periodic diagram has a translate in the box. Moving its simplex so that each
/// corner in turn is the generator itself gives every neighbour of every cell.
template <int D>
typename PowerDiagram<D>::CopySet PowerDiagram<D>::copiesNextToGenerators() const {
  const Box<D> outer = grown(domain_.bounds(), domain_.resolution());
  CopySet wanted(cellCount());
  const Simplices<D>& simplices = triangulation_.simplices();
  for (int index = 0; index < count(simplices); ++index) {
    const std::array<int, D + 1>& corners = simplices[index].sites;
    if (simplices[index].isRemoved() || !outer.contains(vertices_[index])) {
      continue;
    }
    const bool hasCopies = *std::max_element(corners.begin(), corners.end()) >= siteOf(cellCount());
    for (const int site : corners) {
      if (sites().isWall(site)) {
        continue;
      }
      const Copy copy = copyAt(site);
      wanted[copy.cell] |= bitOf<D>(Shift<D>::Zero());
      for (int k = 0; hasCopies && k <= D; ++k) {
        if (!sites().isWall(corners[k])) {
          const Shift<D> shift = copy.shift - copyAt(corners[k]).shift;
          wanted[copy.cell] |= shift.cwiseAbs().maxCoeff() <= 1 ? bitOf<D>(shift) : 0;
        }
      }
    }
  }
  return wanted;
}

template class PowerDiagram<2>;
template class PowerDiagram<3>;

} // namespace powercells
