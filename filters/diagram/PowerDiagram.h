#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "diagram/Shift.h"
#include "lifting/Triangulation.h"

#include <vector>

namespace powercells {

/// The power diagram of generators in a domain, held as its dual triangulation.
///
/// The sites are the walls, then the generators in spatial order, then the periodic copies that
/// touch a generator's cell. A *cell* is a generator's place in that order. Of two generators at
/// one place with one weight, the first has the cell. Buffers are reused from build to build.
template <int D>
class PowerDiagram {
public:
  explicit PowerDiagram(const Domain<D>& domain);

  /// Generators may lie anywhere. Along periodic axes they are wrapped.
  void build(const Generators<D>& generators, const Execution& execution);

  const Domain<D>& domain() const { return domain_; }
  const Triangulation<D>& triangulation() const { return triangulation_; }
  const Sites<D>& sites() const { return triangulation_.sites(); }
  /// The diagram's vertex for each simplex.
  const std::vector<Vector<D>>& vertices() const { return vertices_; }

  int cellCount() const { return count(generatorOfCell_); }
  int generatorOf(int cell) const { return generatorOfCell_[cell]; }
  int siteOf(int cell) const { return sites().wallCount() + cell; }
  const Vector<D>& positionOf(int cell) const { return sites().point(siteOf(cell)).position; }
  bool isEmpty(int cell) const {
    return triangulation_.simplexAt(siteOf(cell)) < 0 ||
           (domain_.isPeriodic() && shifts_[cell] == 0);
  }

  /// A generator's cell, moved by whole periods.
  struct Copy {
    int cell;
    Shift<D> shift;
  };
  /// What a site that is not a wall stands for.
  Copy copyAt(int site) const {
    const int cell = site - sites().wallCount();
    return cell < cellCount() ? Copy{cell, Shift<D>::Zero()} : copies_[cell - cellCount()];
  }

private:
  /// For each cell, a bit for each shift.
  using CopySet = std::vector<std::uint32_t>;

  Vector<D> snapped(const Vector<D>& position) const;
  void addSite(const WeightedPoint<D>& point, int generator, const Shift<D>& shift);
  void insertAddedSites(const Execution& execution);
  void addCopies(const CopySet& wanted, const CopySet& present);
  CopySet copiesThatMayMeetTheBox() const;
  CopySet copiesNextToGenerators() const;

  Domain<D> domain_;
  /// The domain, with the walls of periodic axes moved out of every cell's reach.
  Domain<D> enclosure_;
  /// Periodic coordinates are rounded to multiples of this, so that every copy is exact.
  Vector<D> quantum_;
  Vector<D> period_;

  Triangulation<D> triangulation_;
  std::vector<Vector<D>> vertices_;
  std::vector<int> generatorOfCell_;
  std::vector<Copy> copies_;
  /// The copies of each cell that bound a generator's cell. A generator with none is hidden by
  /// copies that no other needs, whatever the triangulation gives it outside the box.
  CopySet shifts_;
};

} // namespace powercells
