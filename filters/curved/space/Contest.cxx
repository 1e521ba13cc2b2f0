#include "curved/space/Contest.h"

#include <algorithm>

namespace powercells {

Contest::Contest(const CurvedProblem<3>& problem, const SiteTree<3>& tree, const Box<3>& region)
    : metric_(problem.metric) {
  double heaviest = -infinity;
  for (int i = 0; i < tree.size(); ++i) {
    heaviest = std::max(heaviest, tree[i].weight);
  }
  const Vector<3> reach = 0.501 * problem.domain.tile().periods().diagonal();
  for (int i = 0; i < tree.size(); ++i) {
    for (const Shift<3>& shift : tree.shifts()) {
      const Vector<3> place = tree.placeOf({i, shift});
      const Vector<3> gaps = (region.min() - place).cwiseMax(place - region.max());
      if (((shift.array() == 0) || (gaps.array() <= reach.array())).all()) {
        sites_.push_back({place, heaviest - tree[i].weight, {i, shift}});
      }
    }
  }
  for (int k = 0; k < count(problem.domain.walls()); ++k) {
    if (!problem.domain.isSeam(k)) {
      addWall(problem.domain.walls()[k]);
    }
  }
}

/// The difference of squared distances is least at a corner, and the pair's surplus is monotonic.
bool Contest::mayWin(const Site& site, const Site& leader, const Box<3>& box) const {
  const Vector<3> step = site.place - leader.place;
  const double behind =
      step.dot(site.place + leader.place - 2 * box.center()) - step.cwiseAbs().dot(box.sizes());
  const bool isLighter = site.lack > leader.lack;
  if (site.lack == leader.lack || (behind > 0) == isLighter) {
    return behind <= 0;
  }
  const Vector<3>& lighter = isLighter ? site.place : leader.place;
  const double q = isLighter == (metric_.exponent() < 2)
                       ? box.squaredExteriorDistance(lighter)
                       : ((lighter - box.center()).cwiseAbs() + box.sizes() / 2).squaredNorm();
  const double surplus = metric_.surplusAt(q, std::abs(site.lack - leader.lack));
  return behind + (isLighter ? surplus : -surplus) <= 0;
}

int Contest::leaderAt(const Vector<3>& place, const Entrants& entrants) const {
  int leader = entrants.sites[0];
  double least = infinity;
  for (const int k : entrants.sites) {
    if (const double power =
            metric_.costAt((place - sites_[k].place).squaredNorm()) + sites_[k].lack;
        power < least) {
      least = power;
      leader = k;
    }
  }
  return leader;
}

int Contest::indexOf(const Copy<3>& copy) const {
  auto site = std::partition_point(sites_.begin(), sites_.end(),
                                   [&](const Site& own) { return own.copy.cell < copy.cell; });
  const auto first = site;
  while (site != sites_.end() && site->copy.cell == copy.cell && site->copy.shift != copy.shift) {
    ++site;
  }
  return static_cast<int>((site != sites_.end() && site->copy.cell == copy.cell ? site : first) -
                          sites_.begin());
}

double Contest::curvatureAt(const Vector<3>& place, double distance,
                            const Entrants& entrants) const {
  const Site& leader = sites_[leaderAt(place, entrants)];
  double most = 0;
  for (const int site : entrants.sites) {
    const auto [lead, gradient, slope] = slopedLeadOf(sites_[site], leader, place, distance / 100);
    const double bend = 2 * std::abs(slope) * std::max(1.0, metric_.exponent() - 2);
    if (-lead <= distance * (gradient.norm() + distance * bend) && bend > most * gradient.norm()) {
      most = bend / gradient.norm();
    }
  }
  return most;
}

void Contest::addRivals(const Box<3>& box, const Entrants& from, std::vector<int>& to) const {
  const int leader = leaderAt(box.center(), from);
  for (const int k : from.sites) {
    // Of sites at one place, the first of the heaviest has all.
    if (k == leader ||
        (sites_[k].place != sites_[leader].place && mayWin(sites_[k], sites_[leader], box))) {
      to.push_back(k);
    }
  }
}

} // namespace powercells
