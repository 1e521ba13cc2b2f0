#pragma once

#include "curved/space/Levels.h"
#include "curved/tensors/TensorSites.h"
#include "diagram/Domain.h"

namespace powercells {

/// The powers of sites with tensors, within all the walls of a domain. A periodic copy counts as a
/// site of its own.
template <int D>
class TensorLevels final : public Levels<D> {
public:
  TensorLevels(TensorSites<D> sites, const Domain<D>& domain) : sites_(std::move(sites)) {
    for (const Wall<D>& wall : domain.walls()) {
      this->addWall(wall);
    }
  }

  const TensorSites<D>& sites() const { return sites_; }
  int siteCount() const override { return count(sites_); }
  Copy<D> copyOf(int site) const override { return {site, Shift<D>::Zero()}; }
  double levelOf(int site, const Vector<D>& place) const override {
    return sites_[site].powerAt(place);
  }

private:
  void addRivals(const Box<D>& box, const Entrants& from, std::vector<int>& to) const override {
    to = rivalsIn(box, sites_, from.sites);
  }

  TensorSites<D> sites_;
};

} // namespace powercells
