#include "diagram/PeriodicCopies.h"

#include "support/Atomic.h"

namespace powercells {
namespace {

template <int D>
Box<D> grown(const Box<D>& box, double margin) {
  return {(box.min().array() - margin).matrix(), (box.max().array() + margin).matrix()};
}

/// Calls visit(vertex, copies) for each simplex whose vertex passes a test. Walls are left out.
template <int D, typename Test, typename Visit>
void forEachSimplex(const PowerDiagram<D>& diagram, const Execution& execution, const Test& test,
                    const Visit& visit) {
  const Simplices<D>& simplices = diagram.triangulation().simplices();
  execution.forEachBlock(count(simplices), 1 << 14, [&](const Block& block) {
    std::vector<Copy<D>> copies;
    for (int index = block.begin; index < block.end; ++index) {
      if (!simplices[index].isRemoved() && test(diagram.vertices()[index])) {
        copies.clear();
        for (const int site : simplices[index].sites) {
          if (!diagram.sites().isWall(site)) {
            copies.push_back(diagram.copyAt(site));
          }
        }
        visit(diagram.vertices()[index], copies);
      }
    }
  });
}

} // namespace

template <int D>
ShiftSets copiesThatMayMeetTheBox(const PowerDiagram<D>& diagram, const Execution& execution) {
  const Domain<D>& domain = diagram.domain();
  const Box<D> inner = grown(domain.bounds(), -2 * domain.resolution());
  const Vector<D> reach = (domain.bounds().sizes() / 2).array() + 2 * domain.resolution();

  // First a bit for each side of the box that a cell passes, within half a period of its generator.
  ShiftSets sets(diagram.cellCount());
  const auto isOutside = [&](const Vector<D>& vertex) { return !inner.contains(vertex); };
  forEachSimplex(diagram, execution, isOutside, [&](const Vector<D>& vertex, const auto& copies) {
    for (const Copy<D>& copy : copies) {
      const Vector<D>& centre = diagram.positionOf(copy.cell);
      const Vector<D> clamped = vertex.cwiseMax(centre - reach).cwiseMin(centre + reach);
      std::uint32_t sides = 0;
      for (int axis = 0; axis < D; ++axis) {
        sides |= (clamped[axis] < inner.min()[axis]   ? 1U
                  : clamped[axis] > inner.max()[axis] ? 2U
                                                      : 0U)
                 << (2 * axis);
      }
      setBits(sets[copy.cell], sides);
    }
  });
  execution.forEach(count(sets), 1 << 16, [&](int cell) {
    std::uint32_t shifts = bitOf<D>(Shift<D>::Zero());
    for (int axis = 0, stride = 1; axis < D; ++axis, stride *= 3) {
      const std::uint32_t sides = domain.periodic()[axis] ? sets[cell] >> (2 * axis) : 0;
      shifts |=
          ((sides & 1U) != 0 ? shifts << stride : 0) | ((sides & 2U) != 0 ? shifts >> stride : 0);
    }
    sets[cell] = shifts;
  });
  return sets;
}

template <int D>
ShiftSets copiesNextToGenerators(const PowerDiagram<D>& diagram, const Execution& execution) {
  const Box<D> outer = grown(diagram.domain().bounds(), diagram.domain().resolution());
  ShiftSets sets(diagram.cellCount());
  const auto isInside = [&](const Vector<D>& vertex) { return outer.contains(vertex); };
  forEachSimplex(diagram, execution, isInside,
                 [&](const Vector<D>& /*vertex*/, const auto& copies) {
                   const bool isPlain = std::all_of(copies.begin(), copies.end(),
                                                    [](auto& copy) { return copy.shift.isZero(); });
                   for (const Copy<D>& copy : copies) {
                     std::uint32_t shifts = bitOf<D>(Shift<D>::Zero());
                     for (int k = 0; !isPlain && k < count(copies); ++k) {
                       const Shift<D> shift = copy.shift - copies[k].shift;
                       shifts |= shift.cwiseAbs().maxCoeff() <= 1 ? bitOf<D>(shift) : 0;
                     }
                     setBits(sets[copy.cell], shifts);
                   }
                 });
  return sets;
}

template ShiftSets copiesThatMayMeetTheBox(const PowerDiagram<2>&, const Execution&);
template ShiftSets copiesThatMayMeetTheBox(const PowerDiagram<3>&, const Execution&);
template ShiftSets copiesNextToGenerators(const PowerDiagram<2>&, const Execution&);
template ShiftSets copiesNextToGenerators(const PowerDiagram<3>&, const Execution&);

} // namespace powercells
