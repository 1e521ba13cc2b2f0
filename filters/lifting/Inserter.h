#pragma once

#include "lifting/RimLinker.h"
#include "lifting/Simplex.h"
#include "lifting/Sites.h"

#include <vector>

namespace powercells {

/// Adds points to a regular triangulation one at a time: it removes the simplices that a point
/// conflicts with, and joins the point to the boundary of the cavity (Bowyer 1981, Watson 1981).
template <int D>
class Inserter {
public:
  Inserter(const Sites<D>& sites, std::vector<Simplex<D>>& simplices);

  /// Quick when the point is near the last one. A point whose cell is empty changes nothing.
  void insert(int site);

private:
  /// A facet of the cavity's boundary.
  struct RimFacet {
    std::array<int, D> sites;
    FacetLink outside;
  };

  int locate(int site) const;
  void digCavity(int first, int site);
  void fillCavity(int site);

  const Sites<D>& sites_;
  std::vector<Simplex<D>>& simplices_;
  int last_ = 0;
  /// The places of removed simplices, the present cavity last.
  std::vector<int> free_;
  std::vector<RimFacet> rim_;
  RimLinker<D> linker_;
};

} // namespace powercells
