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
  const int lane = coneCount_++ % 4;
  if (lane == 0) {
    const Vector<3> step = place - origin_;
    cones_.push_back({{step.x(), step.y(), step.z()}, {0, 0, 0}});
  }
  for (int axis = 0; axis < 3; ++axis) {
    cones_.back().steps[axis].values[lane] = place[axis] - origin_[axis];
    cones_.back().areas[axis].values[lane] = area[axis];
  }
  volume_ += flux / 3;
  first_ += flux / 4 * (place - origin_);
}

template <typename Visit>
void CurvedCell<3>::forEachCone(const Visit& visit) const {
  for (const auto& [steps, areas] : cones_) {
    for (int lane = 0; lane < 4; ++lane) {
      visit(origin_ + Vector<3>(steps[0][lane], steps[1][lane], steps[2][lane]),
            Vector<3>(areas[0][lane], areas[1][lane], areas[2][lane]));
    }
  }
}

POWERCELLS_VECTORISED void CurvedCell<3>::addConesTo(NodeBatch<3>& batch, const Vector<3>& place,
                                                     double softening) const {
  const Vector<3> offset = origin_ - place;
  for (const auto& [ends, areas] : cones_) {
    const std::array<Lanes, 3> steps{ends[0] + offset.x(), ends[1] + offset.y(),
                                     ends[2] + offset.z()};
    batch.addFour(steps,
                  steps[0] * steps[0] + steps[1] * steps[1] + steps[2] * steps[2] + softening,
                  steps[0] * areas[0] + steps[1] * areas[1] + steps[2] * areas[2]);
  }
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
  blend(cones_, other.cones_, [](FourCones& cones, double factor) {
    for (Lanes& area : cones.areas) {
      area = area * factor;
    }
  });
  coneCount_ = 4 * count(cones_);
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
  coneCount_ = 0;
  boxes_ = decltype(boxes_)();
}

std::vector<CurvedCell<3>> CurvedCell<3>::parts(int partCount,
                                                const std::function<int(const Vector<3>&)>& partAt,
                                                const CurvedProblem<3>& problem) const {
  const Image<3>& grid = problem.raster->grid();
  std::vector<CurvedCell> all(partCount, CurvedCell(origin_));
  forEachCone([&](const Vector<3>& place, const Vector<3>& area) {
    all[partAt(place)].addCone(place, area);
  });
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
  addConesTo(batch, place, 1e-24 * size * size);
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
  std::vector<Vector<3>> all;
  forEachCone([&](const Vector<3>& place, const Vector<3>& /*area*/) { all.push_back(place); });
  for (int k = 0; k < count(nodes_) && cones_.empty(); ++k) {
    all.push_back(nodes_[k].place);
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
