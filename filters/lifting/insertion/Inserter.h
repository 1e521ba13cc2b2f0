#pragma once

#include "lifting/insertion/Districts.h"
#include "lifting/insertion/RimLinker.h"
#include "lifting/insertion/SimplexSlots.h"

#include <vector>

namespace powercells {

/// A simplex that contains a point, by walking from another; or −1 if the walk would leave the
/// territory.
template <int D>
int locate(const Sites<D>& sites, const Simplices<D>& simplices, int start, int site,
           const Territory<D>& territory = {});

/// Adds points to a regular triangulation one at a time: it removes the simplices that a point
/// conflicts with, and joins the point to the boundary of the cavity (Bowyer 1981, Watson 1981).
template <int D>
class Inserter {
public:
  Inserter(const Sites<D>& sites, Simplices<D>& simplices) : sites_(sites), simplices_(simplices) {}

  /// Where it may work, the slots that it may fill, and a simplex of the territory to start from.
  Territory<D> territory;
  SimplexSlots slots;
  int last = 0;

  /// Quick when the point is near the last one. A point whose cell is empty changes nothing.
  /// Returns false, having changed nothing, if it needs more territory or more slots.
  bool insert(int site);

private:
  /// A facet of the cavity's boundary.
  struct RimFacet {
    std::array<int, D> sites;
    FacetLink outside;
  };

  /// Marks its simplices as removed. Returns false if it reaches beyond the territory.
  bool digCavity(int first, int site);
  /// Tests the neighbours of a run of the cavity's simplices. Adds to the rim, and returns how many
  /// are joining.
  int testWave(int begin, int end, int site);
  bool isInCavity(int simplex, int site) const;
  void fillCavity(int site);

  const Sites<D>& sites_;
  Simplices<D>& simplices_;
  /// All three have the same room.
  std::vector<int> cavity_ = std::vector<int>(64);
  std::vector<RimFacet> rim_ = std::vector<RimFacet>(64);
  std::vector<FacetLink> joining_ = std::vector<FacetLink>(64);
  int cavitySize_ = 0;
  int rimSize_ = 0;
  RimLinker<D> linker_;
};

} // namespace powercells
