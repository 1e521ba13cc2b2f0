#pragma once

#include "lifting/insertion/Districts.h"
#include "lifting/repair/UnwrappedSites.h"

#include <vector>

namespace powercells {

/// Makes a triangulation whose points have moved regular again, as far as flips can (Edelsbrunner
/// and Shah 1996). Each flip lowers the lifting, so flipping ends.
template <int D>
class Flipper {
public:
  struct Job {
    /// Simplices of the territory that may have a reflex facet, or may have turned over.
    std::vector<int> suspects;
    Territory<D> territory;
    SimplexSlots slots;

    std::vector<int> created;
    /// What is still wrong, or needs more territory or slots. Some may have been removed since.
    std::vector<int> stuck;
  };

  explicit Flipper(Triangulation<D>& triangulation)
      : triangulation_(triangulation), unwrapped_(triangulation) {}

  void run(Job& job);

private:
  /// The D + 2 sites of two neighbours: the first's corners, then the second's far corner.
  struct Circuit {
    std::array<int, D + 2> sites;
    /// Their numbers among the unwrapped sites.
    std::array<int, D + 2> local;
    /// For each site, the present simplex that has all the others; −1 if that is one to create.
    std::array<int, D + 2> without;
  };

  /// Returns false if something is wrong with the simplex that it could not mend.
  bool mend(int index, Job& job);
  bool findFlip(Circuit& circuit, int index, int corner) const;
  void flip(const Circuit& circuit, Job& job);

  Triangulation<D>& triangulation_;
  UnwrappedSites<D> unwrapped_;
};

} // namespace powercells
