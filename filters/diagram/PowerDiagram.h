#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "diagram/PeriodicGrid.h"
#include "diagram/Shift.h"
#include "lifting/insertion/Triangulation.h"
#include "lifting/repair/Vertices.h"

#include <vector>

namespace powercells {

/// The power diagram of generators in a domain, held as its dual triangulation.
///
/// The sites are the walls, then the generators in spatial order, then any periodic copies. A
/// *cell* is a generator's place in that order. Of two generators at one place with one weight, the
/// first has the cell. Generators may lie anywhere; along periodic axes they are wrapped.
template <int D>
class PowerDiagram {
public:
  explicit PowerDiagram(const Domain<D>& domain) : PowerDiagram(domain, domain) {}
  /// For a domain that reaches far beyond its core, to whose scale the vertices are then accurate.
  PowerDiagram(const Domain<D>& domain, const Domain<D>& core);

  /// Builds it afresh. A periodic cell's neighbours are then copies, where they should be.
  void build(const Generators<D>& generators, const Execution& execution);

  /// Gives the same cells as `build`, by repairing the last diagram where that is quicker. The ids
  /// rise, and are among those of the last call. A periodic diagram may be left on a torus, where a
  /// neighbour or a vertex stands for its copy nearest to the generator.
  void update(const Generators<D>& generators, const std::vector<SeedId>& ids,
              const Execution& execution);

  /// Makes the next update start afresh, with any ids.
  void forget() { ids_.clear(); }

  // A *part* has cells for only some generators. Any others that bound those, and all periodic
  // copies, are given to it as *ghosts*, whose sites follow the cells'.

  /// pointAt(k) gives the generator of each cell, snapped to the PeriodicGrid, and then the ghosts.
  void buildPart(std::vector<int> generatorOfCell, int pointCount,
                 const std::function<RankedPoint<D>(int)>& pointAt, const Execution& execution);
  void addGhosts(const std::vector<RankedPoint<D>>& ghosts, const Execution& execution);
  /// Repairs it for the new places of all those, of which some may be gone. Returns false, and
  /// leaves nothing of use, where it should be built afresh.
  bool movePart(const Generators<D>& ofCells, const Generators<D>& ghosts,
                const Execution& execution);
  bool isGhost(int site) const { return site >= siteOf(cellCount() + count(copies_)); }

  const Domain<D>& domain() const { return domain_; }
  const Triangulation<D>& triangulation() const { return triangulation_; }
  const Sites<D>& sites() const { return triangulation_.sites(); }
  const Vertices<D>& vertices() const { return vertices_; }

  int generatorCount() const { return generatorCount_; }
  int cellCount() const { return count(generatorOfCell_); }
  /// −1 for the empty cell of a generator that an update left out.
  int generatorOf(int cell) const { return generatorOfCell_[cell]; }
  int siteOf(int cell) const { return sites().wallCount() + cell; }
  const Vector<D>& positionOf(int cell) const { return sites().point(siteOf(cell)).position; }
  bool isEmpty(int cell) const {
    return triangulation_.simplexAt(siteOf(cell)) < 0 || (!isSeen_.empty() && isSeen_[cell] == 0);
  }

  /// Where a site that is not a wall lies, as a neighbour of a cell.
  Vector<D> positionBeside(int cell, int site) const {
    return triangulation_.torus().nearest(sites().point(site).position, positionOf(cell));
  }

  /// The same for one of the cell's vertices, which may be much farther from it.
  Vector<D> vertexBeside(int cell, const Vector<D>& vertex) const {
    const Torus<D>& torus = triangulation_.torus();
    const Vector<D> near = torus.nearest(vertex, positionOf(cell));
    return torus.isSheared && (near - positionOf(cell)).squaredNorm() >= torus.squareOfSureDistance
               ? positionOf(cell) + domain_.shortest(near - positionOf(cell))
               : near;
  }

  bool isAcrossASeam(int cell, int site) const {
    return (2 * (sites().point(site).position - positionOf(cell)).array().abs() >
            triangulation_.torus().period.array())
        .any();
  }

  /// What a site that is neither a wall nor a ghost stands for.
  Copy<D> copyAt(int site) const {
    const int cell = site - sites().wallCount();
    return cell < cellCount() ? Copy<D>{cell, Shift<D>::Zero()} : copies_[cell - cellCount()];
  }

private:
  void restart(std::vector<int> generatorOfCell);
  void insertAddedSites(const Execution& execution);
  void addPeriodicCopies(const Execution& execution);
  void insertCopies(const std::vector<Copy<D>>& copies, const Execution& execution);

  bool repairFor(const Generators<D>& generators, const std::vector<SeedId>& ids,
                 const Execution& execution);
  std::vector<int> renumberGenerators(const std::vector<SeedId>& ids);
  bool isWithinReach(const Generators<D>& generators, const Execution& execution) const;
  bool foldCopies(const Execution& execution);

  Domain<D> domain_;
  PeriodicGrid<D> grid_;
  Triangulation<D> triangulation_;
  Vertices<D> vertices_;
  int generatorCount_ = 0;
  std::vector<int> generatorOfCell_;
  /// Of the last update, if that was the last call.
  std::vector<SeedId> ids_;
  /// Since those were last forgotten.
  std::int64_t updateCount_ = 0;

  std::vector<Copy<D>> copies_;
  /// While there are copies, whether each cell has a vertex in the box, in some period. One without
  /// is hidden by copies that no other needs, whatever the triangulation gives it outside the box.
  std::vector<std::uint8_t> isSeen_;
};

} // namespace powercells
