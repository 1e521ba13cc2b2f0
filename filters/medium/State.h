#pragma once

#include "density/CellMoments.h"
#include "diagram/Generators.h"
#include "support/Execution.h"

#include <vector>

namespace powercells {

/// Generators, and the cells that they have once evaluated.
template <int D>
struct State {
  Generators<D> generators;
  /// Which seed each generator began as. They rise.
  std::vector<SeedId> seedIds;
  /// The number of ids given out so far.
  SeedId idCount = 0;
  /// The first so many generators never move, and no solver removes them.
  int fixedCount = 0;
  /// What each weight is lowered by, to keep its cell within limits or, during a descent, for the
  /// convex part of the cost. Empty if there are neither.
  std::vector<double> prices;
  DiagramMoments<D> moments;

  State() = default;
  explicit State(Generators<D> seeds, int fixed = 0);

  /// If there are several owners, its generators are only this process's, and have these ids.
  void takeIds(std::vector<SeedId> ids, const Ranks& owners) {
    if (owners.size() > 1) {
      seedIds = std::move(ids);
      idCount = owners.totalOf(size());
    }
  }

  int size() const { return count(generators); }
  const CellMoments<D>& cell(int i) const { return moments.cells[i]; }
  bool isFixed(int i) const { return i < fixedCount; }
  bool hasFixed() const { return fixedCount > 0; }
  /// Otherwise a solver removes the generator, or plants it again.
  bool lasts(int i) const { return cell(i).mass > 0 || isFixed(i); }
  /// The side of a square or cube of a cell's volume.
  double sizeOf(int i) const { return cell(i).size(moments.dimension); }
  /// Where Algorithm 1 moves a generator, from there.
  const Vector<D>& toTarget(int i) const {
    return moments.toTargets.empty() ? cell(i).toCentroid : moments.toTargets[i];
  }
  const Distance<D>& distance() const {
    return moments.distance ? *moments.distance : squaredDistance<D>;
  }
  Stiffness<D> stiffnessOf(int i) const {
    return moments.stiffnesses.empty() ? Stiffness<D>(cell(i).mass * Stiffness<D>::Identity())
                                       : moments.stiffnesses[i];
  }
  /// Its mean over all directions.
  double meanStiffnessOf(int i) const {
    return moments.stiffnesses.empty() ? cell(i).mass : moments.stiffnesses[i].trace() / D;
  }
  /// Half the force with which its cell draws a generator to its target.
  Vector<D> pullOn(int i) const;
  void move(int i, const Vector<D>& step) {
    generators[i].position = distance().moved(generators[i].position, step);
  }
  /// Whether a boundary or a surface keeps some generator from its centroid.
  bool isHeld() const;
  /// What every finder must leave: rising ids, and for each generator a cell whose mass and volume
  /// are numbers, and not negative.
  bool isMeasured() const;

  /// The number of cells that are not empty.
  int cellCount() const;
  std::vector<int> indicesThatLast(const Execution& execution) const;
  std::vector<int> indicesWithVolume(const Execution& execution) const;

  /// Gives every generator a target of its own, which may then be changed.
  void spellOutTargets();
  /// Makes each fixed generator its own target, once the state has been measured.
  void pinFixed();

  /// Adds a generator with a new id. The state must then be evaluated afresh.
  void add(const Generator<D>& generator) {
    generators.push_back(generator);
    seedIds.push_back(idCount++);
    prices.resize(prices.empty() ? 0 : size());
  }

  State withoutMoments() const {
    State bare;
    bare.generators = generators;
    bare.seedIds = seedIds;
    bare.idCount = idCount;
    bare.fixedCount = fixedCount;
    bare.prices = prices;
    return bare;
  }

  /// Keeps the generators at these rising indices, with their cells if they have any.
  void keep(const std::vector<int>& indices);
};

} // namespace powercells
