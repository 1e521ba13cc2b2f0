#pragma once

#include "lifting/insertion/Triangulation.h"

#include <vector>

namespace powercells {

/// Mends what flips cannot. It triangulates the sites of a cavity afresh, widens the cavity until
/// that triangulation has every facet of its rim, and then puts in the part within the rim.
template <int D>
class Refiller {
public:
  explicit Refiller(Triangulation<D>& triangulation) : whole_(triangulation) {}

  /// Each appends the new simplices to `created`, or gives up and changes nothing. The
  /// triangulation must be regular for a point to be removed.
  bool refillAround(int simplex, std::vector<int>& created);
  bool removePoint(int site, std::vector<int>& created);

  /// A measure of the time taken so far, in insertions of a point.
  int work() const { return work_; }

private:
  struct RimFacet {
    /// Sites of the fresh triangulation, lowest first but in their order round the facet.
    std::array<int, D> key;
    FacetLink outside;
    /// The same facet in the fresh triangulation, if it is there.
    FacetLink match;
  };

  bool refill(int excludedSite, std::vector<int>& created);
  void widen(int simplex);
  bool triangulateCavity(int excludedSite);
  int freshSiteOf(int site) const;
  void matchRim();
  const RimFacet* rimFacetAt(FacetLink fresh) const;
  bool floodWithinRim();
  void replaceCavity(std::vector<int>& created);

  Triangulation<D>& whole_;
  std::vector<int> cavity_;
  std::vector<RimFacet> rim_;
  Triangulation<D> fresh_;
  /// The site in the whole for each point of the fresh triangulation.
  std::vector<int> points_;
  /// The fresh simplices within the rim.
  std::vector<int> filling_;
  int work_ = 0;
};

} // namespace powercells
