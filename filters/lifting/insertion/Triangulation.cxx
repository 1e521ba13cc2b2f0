#include "lifting/insertion/Triangulation.h"

#include "lifting/insertion/Folding.h"
#include "lifting/insertion/Insertion.h"
#include "support/Atomic.h"

#include <algorithm>
#include <cassert>

namespace powercells {

template <int D>
void Triangulation<D>::reset(const std::vector<Wall<D>>& walls,
                             const std::vector<ConeFacet<D>>& corners) {
  sites_.reset(walls);
  corners_ = corners;
  restart();
}

template <int D>
void Triangulation<D>::resetLike(const Triangulation& other) {
  sites_ = other.sites_.wallsOnly();
  corners_ = other.corners_;
  restart();
}

template <int D>
void Triangulation<D>::restart() {
  torus_ = {};
  simplices_.clear();
  unused_ = {};
  insertedCount_ = sites_.size();
}

/// One point owns the whole domain, so it has a simplex for each corner.
template <int D>
void Triangulation<D>::startWith(int site) {
  // The cone hull orients the walls' inward normals, which in 3D is the wrong way round.
  const auto cornerOfRay = [](int k) { return D == 3 ? D - k : k + 1; };
  simplices_.resize(corners_.size());
  for (int index = 0; index < count(corners_); ++index) {
    Simplex<D>& simplex = simplices_[index];
    simplex.sites[0] = site;
    simplex.across[0] = FacetLink::none();
    for (int k = 0; k < D; ++k) {
      const int neighbour = corners_[index].neighbours[k];
      const std::array<int, D>& links = corners_[neighbour].neighbours;
      const auto back =
          static_cast<int>(std::find(links.begin(), links.end(), index) - links.begin());
      simplex.sites[cornerOfRay(k)] = corners_[index].rays[k];
      simplex.across[cornerOfRay(k)] = FacetLink(neighbour, cornerOfRay(back));
    }
  }
}

template <int D>
int Triangulation<D>::insertAdded(const Execution& execution) {
  const int first = insertedCount_;
  if (simplices_.empty() && insertedCount_ < sites_.size()) {
    startWith(insertedCount_++);
  }
  if (insertedCount_ < sites_.size()) {
    insertSites(sites_, insertedCount_, simplices_, unused_, execution);
  }
  insertedCount_ = sites_.size();
  findSimplexAtEachSite(execution);
  return first;
}

template <int D>
void Triangulation<D>::findSimplexAtEachSite(const Execution& execution) {
  simplexAt_.clear();
  simplexAt_.resize(sites_.size());
  execution.forEach(sites_.size(), 1 << 17, [&](int site) { simplexAt_[site] = -1; });
  execution.forEach(count(simplices_), 1 << 15, [&](int index) {
    if (!simplices_[index].isRemoved()) {
      for (const int site : simplices_[index].sites) {
        lowerTo<unsigned>(simplexAt_[site], index);
      }
      for ([[maybe_unused]] const FacetLink link : simplices_[index].across) {
        assert(!link.exists() ||
               simplices_[link.simplex()].across[link.corner()].simplex() == index);
      }
    }
  });
}

template <int D>
bool Triangulation<D>::fold(const Torus<D>& torus, int firstCopy, const std::vector<int>& originals,
                            const Execution& execution) {
  if (!foldSimplices(simplices_, sites_, torus, firstCopy, originals, execution)) {
    return false;
  }
  torus_ = torus;
  unused_ = {};
  sites_.truncate(firstCopy);
  findSimplexAtEachSite(execution);
  return true;
}

template class Triangulation<2>;
template class Triangulation<3>;

} // namespace powercells
