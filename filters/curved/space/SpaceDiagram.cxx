#include "curved/space/SpaceDiagram.h"

#include "curved/BoxQuadrature.h"

#include <algorithm>

namespace powercells {

CurvedDiagram<3>::CurvedDiagram(const CurvedProblem<3>& problem, const Generators<3>& generators,
                                const Execution& execution)
    : problem_(problem), execution_(execution),
      sites_(problem.metric, problem.domain.tile(), generators, execution),
      contest_(problem, sites_, region()), lifted_(LiftedCells::of(problem, sites_, execution)) {}

void CurvedDiagram<3>::findDistricts() const {
  const std::lock_guard lock(mutex_);
  if (hasDistricts_) {
    return;
  }
  districts_.clear();
  claims_.assign(sites_.size(), {});
  const Image<3>& grid = problem_.raster->grid();
  Box<3> whole(grid.toGrid(region().min()), grid.toGrid(region().max()));
  // Rounding must not leave a film beside the image.
  for (Vector<3>* corner : {&whole.min(), &whole.max()}) {
    const Eigen::Array3d rounded = corner->array().round();
    const Eigen::Array3d gaps = (corner->array() - rounded).abs() * grid.spacing.array();
    *corner = (gaps < problem_.resolution()).select(rounded, corner->array());
  }
  divide(whole, contest_.everyone(), 0);
  hasDistricts_ = true;
}

Box<3> CurvedDiagram<3>::region() const {
  const Vector<3> reach =
      (problem_.raster->isOne() ? 0.501 : 0) * problem_.domain.tile().periods().diagonal();
  return {problem_.bounds().min() - reach, problem_.bounds().max() + reach};
}

Box<3> CurvedDiagram<3>::inSpace(const Box<3>& box) const {
  return {problem_.raster->grid().fromGrid(box.min()), problem_.raster->grid().fromGrid(box.max())};
}

std::array<Box<3>, 2> CurvedDiagram<3>::halves(const Box<3>& box) const {
  int axis = 0;
  inSpace(box).sizes().cwiseProduct(Vector<3>(1.002, 1.001, 1)).maxCoeff(&axis);
  const Raster<3>& raster = *problem_.raster;
  const auto cut = raster.isEmptyIn(box) ? std::nullopt : raster.cutThrough(box);
  return halvesOf<3>(box, cut.value_or(Raster<3>::Cut{axis, box.center()[axis]}));
}

void CurvedDiagram<3>::divide(const Box<3>& box, const Entrants& outer, int depth) const {
  constexpr int fewSites = 32;
  const Box<3> bounds = inSpace(box);
  Entrants entrants;
  contest_.narrow(bounds, outer, entrants,
                  (problem_.raster->isOne() ? -1 : 1) * problem_.resolution());
  const auto claims = [&](int site) {
    return !problem_.raster->isOne() || contest_.sites()[site].copy.shift.isZero();
  };
  if (std::none_of(entrants.sites.begin(), entrants.sites.end(), claims)) {
    return;
  }
  double nearest = infinity;
  for (const int site : entrants.sites) {
    nearest = std::min(nearest, (contest_.sites()[site].place - bounds.center()).norm());
  }
  // Many sites may meet at one vertex, however small a box it is in.
  if (count(entrants.sites) > fewSites && depth < 120 && bounds.sizes().maxCoeff() > nearest / 16) {
    execution_.checkpoint();
    for (const Box<3>& half : halves(box)) {
      divide(half, entrants, depth + 1);
    }
    return;
  }
  for (const int site : entrants.sites) {
    if (claims(site)) {
      claims_[contest_.sites()[site].copy.cell].emplace_back(count(districts_), site);
    }
  }
  districts_.push_back({box, std::move(entrants)});
}

/// The cost must be nearly cubic in a leaf, and its borders nearly flat.
bool CurvedDiagram<3>::Cutter::isLeafOfImage(const Box<3>& box, const Entrants& entrants) const {
  const Raster<3>& raster = *diagram_.problem_.raster;
  if (!raster.isEmptyIn(box) && raster.cutThrough(box)) {
    return false;
  }
  const Box<3> bounds = diagram_.inSpace(box);
  const double side = bounds.sizes().maxCoeff();
  double nearest = infinity;
  double second = infinity;
  for (const int site : entrants.sites) {
    const double squared = (diagram_.contest_.sites()[site].place - bounds.center()).squaredNorm();
    second = std::min(second, std::max(nearest, squared));
    nearest = std::min(nearest, squared);
  }
  const double distance = std::sqrt(std::max(nearest, second < infinity ? second / 16 : 0));
  return side <= shortest_ ||
         (side <= fineness_ * distance * std::min(0.4, 1.2 / diagram_.problem_.metric.exponent()) &&
          side * diagram_.contest_.curvatureAt(bounds.center(), side, entrants) <= 0.4 * fineness_);
}

void CurvedDiagram<3>::Cutter::addBox(const Box<3>& box, const Entrants& entrants, int depth) {
  const CurvedProblem<3>& problem = diagram_.problem_;
  const Contest& contest = diagram_.contest_;
  const bool hasOwnGrid = problem.raster->isOne();
  if (++boxCount_ % 1024 == 0) {
    diagram_.execution_.checkpoint();
  }
  if (count(entrants.sites) == 1 && entrants.walls.empty()) {
    if (!hasOwnGrid) {
      const Shift<3>& shift = diagram_.contest_.sites()[site_].copy.shift;
      cell_.addBox(box, -problem.domain.tile().translationBy(shift), problem.raster->grid());
    }
    return;
  }
  if (hasOwnGrid ? depth == depthOfLeaves_ : isLeafOfImage(box, entrants)) {
    const std::vector<std::pair<int, int>>& claims =
        diagram_.claims_[diagram_.contest_.sites()[site_].copy.cell];
    const auto meets = [&](const std::pair<int, int>& claim) {
      return diagram_.districts_[claim.first].box.intersects(box);
    };
    if (hasOwnGrid && std::none_of(claims.begin(), claims.end(), meets)) {
      strays_.emplace_back(box.center());
    }
    return rule_.add(box, entrants, site_, cell_);
  }
  narrowed_.resize(std::max(count(narrowed_), depth + 1));
  for (const Box<3>& half : diagram_.halves(box)) {
    // In a cell's own grid, its nearest rivals show more cheaply that a box is none of its.
    const auto takesAll = [&](int rival) {
      return !contest.mayWin(contest.sites()[site_], contest.sites()[rival], half);
    };
    if (hasOwnGrid && std::any_of(closeRivals_.begin(), closeRivals_.end(), takesAll)) {
      continue;
    }
    if (hasOwnGrid && depth < std::min(depthOfLeaves_ - 4, 8)) {
      addBox(half, entrants, depth + 1);
      continue;
    }
    Entrants& left = narrowed_[depth];
    contest.narrow(diagram_.inSpace(half), entrants, left, hasOwnGrid ? 0 : problem.resolution());
    if (std::binary_search(left.sites.begin(), left.sites.end(), site_)) {
      addBox(half, left, depth + 1);
    }
  }
}

bool CurvedDiagram<3>::Cutter::callInWinners(Entrants& entrants) const {
  const Tile<3>& tile = diagram_.problem_.domain.tile();
  const std::size_t before = entrants.sites.size();
  for (const Vector<3>& place : strays_) {
    Copy<3> winner = diagram_.sites_.winnerAt(place).copy;
    const Vector<3> periods =
        (place - diagram_.problem_.domain.wrap(place)).cwiseQuotient(tile.edges().diagonal());
    winner.shift += periods.array().round().cast<int>().matrix();
    const int site = diagram_.contest_.indexOf(winner);
    if (const auto at = std::lower_bound(entrants.sites.begin(), entrants.sites.end(), site);
        at == entrants.sites.end() || *at != site) {
      entrants.sites.insert(at, site);
    }
  }
  return entrants.sites.size() > before;
}

/// The generator is in the middle of a leaf, so a symmetric cell has no error in its centroid.
void CurvedDiagram<3>::Cutter::addOwnGrid(int generator) {
  Entrants entrants;
  Box<3> bounds;
  for (const auto& [index, site] : diagram_.claims_[generator]) {
    const auto& [box, own] = diagram_.districts_[index];
    site_ = site;
    bounds.extend(box);
    entrants.sites.insert(entrants.sites.end(), own.sites.begin(), own.sites.end());
    entrants.walls.insert(entrants.walls.end(), own.walls.begin(), own.walls.end());
  }
  for (std::vector<int>* list : {&entrants.sites, &entrants.walls}) {
    std::sort(list->begin(), list->end());
    list->erase(std::unique(list->begin(), list->end()), list->end());
  }
  const CurvedProblem<3>& problem = diagram_.problem_;
  diagram_.sites_.findNearest(generator, 14, nearest_);
  closeRivals_.resize(nearest_.size());
  std::transform(nearest_.begin(), nearest_.end(), closeRivals_.begin(),
                 [&](const auto& near) { return diagram_.contest_.indexOf(near.second); });
  double spacing = std::cbrt(problem.bounds().volume());
  if (!nearest_.empty()) {
    spacing = std::min(spacing, std::sqrt(nearest_[std::min(5, count(nearest_) - 1)].first));
  }
  // At the rim of a cluster, a cell is far larger than its spacing.
  spacing = std::max(spacing, bounds.sizes().maxCoeff() / 16);
  // No lattice has its borders through the corners of such leaves.
  const double side = 0.5068 * fineness_ * std::min(1.0, 2 / problem.metric.exponent()) * spacing;
  shortest_ = side;
  const Vector<3> place = diagram_.sites_[generator].position;
  const Eigen::Array3d below = (((place - bounds.min()) / side).array() + 1).ceil() + 0.5;
  const Vector<3> corner = place - side * below.matrix();
  const int halvings =
      static_cast<int>(std::ceil(std::log2((bounds.max() - corner).maxCoeff() / side + 1)));
  depthOfLeaves_ = 3 * halvings;
  // Outside its districts, the sites that beat it may be missing. Its leaves there call them in.
  do {
    cell_ = CurvedCell<3>(place);
    strays_.clear();
    addBox({corner, corner.array() + std::ldexp(side, halvings)}, entrants, 0);
  } while (callInWinners(entrants));
}

CurvedCell<3> CurvedDiagram<3>::Cutter::cellWith(int generator, double fineness) {
  cell_ = CurvedCell<3>(diagram_.sites_[generator].position);
  fineness_ = fineness;
  if (diagram_.problem_.raster->isOne() && !diagram_.claims_[generator].empty()) {
    addOwnGrid(generator);
    return std::move(cell_);
  }
  for (const auto& [index, site] : diagram_.claims_[generator]) {
    const District& district = diagram_.districts_[index];
    site_ = site;
    shortest_ = fineness * diagram_.inSpace(district.box).sizes().maxCoeff() / 128;
    addBox(district.box, district.entrants, 0);
  }
  return std::move(cell_);
}

/// A cell's error is about the square of the share of it that is layers. If that is too much, or
/// the cell is small beside its leaves, it gets finer leaves of its own. Those take over gradually,
/// so that a solver meets no jump.
CurvedCell<3> CurvedDiagram<3>::Cutter::cellOfLeaves(int generator) {
  diagram_.findDistricts();
  const CurvedProblem<3>& problem = diagram_.problem_;
  const double allowed = 0.45 * std::sqrt(problem.tolerance);
  const double usual = 5 * std::pow(problem.tolerance, 0.25);
  double fineness = usual;
  CurvedCell<3> cell = cellWith(generator, fineness);
  for (int round = 0; round < 4; ++round) {
    const double excess = cell.volume() > 0
                              ? std::max(cell.layerVolume() / (allowed * cell.volume()),
                                         shortest_ / (usual * std::cbrt(cell.volume()))) -
                                    1
                              : 1;
    if (excess <= 0) {
      break;
    }
    CurvedCell<3> finer = cellWith(generator, fineness /= 2);
    if (excess < 0.25) {
      finer.blendWith(cell, 1 - 4 * excess);
      return finer;
    }
    cell = std::move(finer);
  }
  return cell.volume() > problem.resolution() * cell.area() ? std::move(cell) : CurvedCell<3>();
}

/// Leaves take over gradually here too.
CurvedCell<3> CurvedDiagram<3>::Cutter::cellOf(int generator) {
  if (!diagram_.lifted_ || !walker_) {
    return cellOfLeaves(generator);
  }
  auto [lifted, doubt] = diagram_.lifted_->cellOf(generator, *walker_);
  const double excess = doubt / diagram_.problem_.tolerance - 1;
  if (excess <= 0) {
    return std::move(lifted);
  }
  CurvedCell<3> cell = cellOfLeaves(generator);
  if (excess < 0.25 && cell.volume() > 0) {
    cell.blendWith(lifted, 1 - 4 * excess);
  }
  return cell;
}

} // namespace powercells
