#pragma once

#include "curved/CurvedProblem.h"
#include "curved/SiteTree.h"
#include "curved/space/Levels.h"

#include <vector>

namespace powercells {

/// The generators of a state in 3D, with the periodic copies that can reach some region. It has
/// the walls of the domain, but for periodic ones.
class Contest final : public Levels<3> {
public:
  struct Site {
    Vector<3> place;
    /// How much lighter it is than the heaviest.
    double lack;
    Copy<3> copy;
  };

  /// The problem must outlive it.
  Contest(const CurvedProblem<3>& problem, const SiteTree<3>& tree, const Box<3>& region);

  /// In the order that breaks ties.
  const std::vector<Site>& sites() const { return sites_; }
  int siteCount() const override { return count(sites_); }
  Copy<3> copyOf(int site) const override { return sites_[site].copy; }

  /// Whether a site may be ahead of another somewhere in a box.
  bool mayWin(const Site& site, const Site& leader, const Box<3>& box) const;

  int leaderAt(const Vector<3>& place, const Entrants& entrants) const;
  /// Of a copy that is one of the sites.
  int indexOf(const Copy<3>& copy) const;

  /// The squared distance, plus the surplus against the heaviest site. Levels are in the order of
  /// the powers, but their differences are nearer to linear.
  double levelOf(int site, const Vector<3>& place) const override {
    const double q = (place - sites_[site].place).squaredNorm();
    return q + metric_.surplusAt(q, sites_[site].lack);
  }

  /// By how much a rival is ahead of a site, in squared distance and the pair's own surplus.
  double leadOf(const Site& rival, const Site& site, const Vector<3>& place) const {
    const double linear =
        (rival.place - site.place).dot((place - site.place) + (place - rival.place));
    const bool isLighter = rival.lack > site.lack;
    const double surplus = metric_.surplusAt(
        (place - (isLighter ? rival : site).place).squaredNorm(), std::abs(rival.lack - site.lack));
    return isLighter ? linear - surplus : linear + surplus;
  }

  struct Lead {
    double value;
    Vector<3> gradient;
    /// Of the surplus, by the squared distance.
    double slope;
  };
  /// Within a length of the lighter site, that is taken for the distance.
  Lead slopedLeadOf(const Site& rival, const Site& site, const Vector<3>& place,
                    double nearest) const {
    const double sign = rival.lack > site.lack ? -1 : 1;
    const Vector<3> spoke = place - (sign < 0 ? rival : site).place;
    const auto [surplus, slope] = metric_.slopedSurplusAt(
        std::max(spoke.squaredNorm(), nearest * nearest), std::abs(rival.lack - site.lack));
    const Vector<3> step = rival.place - site.place;
    return {step.dot((place - site.place) + (place - rival.place)) + sign * surplus,
            2 * (step + sign * slope * spoke), slope};
  }

  /// The most by which the borders of the winner at a place bend there, of those within a distance.
  double curvatureAt(const Vector<3>& place, double distance, const Entrants& entrants) const;

private:
  void addRivals(const Box<3>& box, const Entrants& from, std::vector<int>& to) const override;

  const TabulatedMetric& metric_;
  std::vector<Site> sites_;
};

} // namespace powercells
