#include "curved/space/SpaceCell.h"

#include "curved/BoxQuadrature.h"

#include <algorithm>
#include <numeric>

namespace powercells {

void CurvedCell<3>::addNode(const Vector<3>& place, double volume, double density) {
  nodes_.push_back({place, volume, density});
  volume_ += volume;
  first_ += volume * (place - origin_);
}

void CurvedCell<3>::addCone(const Vector<3>& place, const Vector<3>& area) {
  const double flux = area.dot(place - origin_);
  cones_.emplace_back(place, area);
  volume_ += flux / 3;
  first_ += flux / 4 * (place - origin_);
}

void CurvedCell<3>::addBox(const Box<3>& box, const Vector<3>& offset, const Image<3>& grid,
                           double share) {
  const double volume = share * box.volume() * grid.spacing.prod();
  boxes_.push_back({box, offset, share});
  volume_ += volume;
  first_ += volume * (grid.fromGrid(box.center()) + offset - origin_);
}

void CurvedCell<3>::addLayer(const Vector<3>& place, double volume, double density) {
  addNode(place, volume, density);
  layerVolume_ += std::abs(volume);
}

void CurvedCell<3>::blendWith(const CurvedCell& other, double share) {
  const auto blend = [share](auto& own, const auto& others, const auto& scale) {
    const std::size_t ownCount = own.size();
    own.insert(own.end(), others.begin(), others.end());
    for (std::size_t k = 0; k < own.size(); ++k) {
      scale(own[k], k < ownCount ? 1 - share : share);
    }
  };
  blend(nodes_, other.nodes_, [](Node& node, double factor) { node.volume *= factor; });
  blend(cones_, other.cones_, [](auto& cone, double factor) { cone.second *= factor; });
  blend(boxes_, other.boxes_, [](WholeBox& box, double factor) { box.share *= factor; });
  volume_ += share * (other.volume_ - volume_);
  first_ += share * (other.first_ - first_);
}

double CurvedCell<3>::area() const {
  return std::accumulate(faces_.begin(), faces_.end(), 0.0,
                         [](double sum, const CurvedFace<3>& face) { return sum + face.area; });
}

void CurvedCell<3>::dropRule() {
  nodes_ = decltype(nodes_)();
  cones_ = decltype(cones_)();
  boxes_ = decltype(boxes_)();
}

std::vector<CurvedCell<3>> CurvedCell<3>::parts(int partCount,
                                                const std::function<int(const Vector<3>&)>& partAt,
                                                const CurvedProblem<3>& problem) const {
  const Image<3>& grid = problem.raster->grid();
  std::vector<CurvedCell> all(partCount, CurvedCell(origin_));
  for (const auto& [place, area] : cones_) {
    all[partAt(place)].addCone(place, area);
  }
  for (const auto& [place, volume, density] : nodes_) {
    all[partAt(place)].addNode(place, volume, density);
  }
  for (const auto& [box, offset, share] : boxes_) {
    all[partAt(grid.fromGrid(box.center()) + offset)].addBox(box, offset, grid, share);
  }
  return all;
}

Sums<3> CurvedCell<3>::sumsAbout(const Vector<3>& place, const CurvedProblem<3>& problem,
                                 double tolerance) const {
  const double size = std::cbrt(volume());
  // A node stands for mass that is spread out, should the place come to lie on it.
  const double softening = 1e-4 * problem.tolerance * size * size;
  NodeBatch<3> batch(problem.metric);
  for (const auto& [end, area] : cones_) {
    const Vector<3> step = end - place;
    batch.add(step, step.squaredNorm() + 1e-24 * size * size, area.dot(step));
  }
  batch.sums().takeAsCones(problem.metric.exponent());
  for (const Node& node : nodes_) {
    const Vector<3> step = node.place - place;
    batch.add(step, step.squaredNorm() + softening, node.volume * node.density);
  }
  Sums<3> sums = batch.sums();
  for (auto run = boxes_.begin(); run != boxes_.end();) {
    const WholeBox& first = *run;
    BoxQuadrature<3> quadrature(problem, place - first.offset, size, tolerance);
    for (; run != boxes_.end() && run->offset == first.offset && run->share == first.share; ++run) {
      quadrature.addBox(run->box);
    }
    sums.add(quadrature.sums(), first.share);
  }
  return sums;
}

/// The farthest nodes towards the neighbours of a cube in a lattice.
std::vector<Vector<3>> CurvedCell<3>::outposts() const {
  std::vector<Vector<3>> all(cones_.empty() ? nodes_.size() : cones_.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k] = cones_.empty() ? nodes_[k].place : cones_[k].first;
  }
  std::vector<Vector<3>> places;
  ShiftRange<3>{-Shift<3>::Ones(), Shift<3>::Ones()}.forEach([&](const Shift<3>& way) {
    const auto isBehind = [&](const Vector<3>& a, const Vector<3>& b) {
      return (a - b).dot(way.cast<double>()) < 0;
    };
    if (!all.empty() && !way.isZero()) {
      places.push_back(*std::max_element(all.begin(), all.end(), isBehind));
    }
  });
  return places;
}

} // namespace powercells
