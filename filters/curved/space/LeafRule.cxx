#include "curved/space/LeafRule.h"

#include <Eigen/LU>

#include <algorithm>

namespace powercells {
namespace {

/// Kuhn's tetrahedra, by the corners of a box. Neighbouring boxes split their common side alike.
constexpr std::array<std::array<int, 4>, 6> tetrahedraOfABox{
    {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}}};

} // namespace

void LeafRule::add(const Box<3>& box, const Entrants& entrants, int site, CurvedCell<3>& cell) {
  const Raster<3>& raster = *problem_.raster;
  for (int k = 0; k < 8; ++k) {
    corners_[k] = raster.grid().fromGrid(box.corner(static_cast<Box<3>::CornerType>(k)));
  }
  rivals_.clear();
  const auto enter = [&](int other, const auto& valueAt) {
    Rival rival{{}, other};
    for (int k = 0; k < 8; ++k) {
      rival.values[k] = valueAt(k);
    }
    const auto [least, most] = std::minmax_element(rival.values.begin(), rival.values.end());
    rivals_.insert(rivals_.end(), *most >= 0 ? 1 : 0, rival);
    return *least <= 0;
  };
  for (const int other : entrants.sites) {
    if (other != site && !enter(other, [&](int k) {
          return contest_.leadOf(contest_.sites()[other], contest_.sites()[site], corners_[k]);
        })) {
      return;
    }
  }
  for (const int index : entrants.walls) {
    const Wall<3>& wall = contest_.walls()[index];
    enter(-1, [&](int k) { return wall.normal.dot(corners_[k]) - wall.offset; });
  }
  site_ = site;
  offset_ = -problem_.domain.tile().translationBy(contest_.sites()[site].copy.shift);
  if (rivals_.empty() && !raster.isOne()) {
    return cell.addBox(box, offset_, raster.grid());
  }
  voxel_ = GridIndex<3>::NullaryExpr(
      [&](Eigen::Index axis) { return raster.voxelAt(static_cast<int>(axis), box.min()[axis]); });
  voxel_ = raster.isEmptyIn(box) ? std::nullopt : voxel_;
  for (const std::array<int, 4>& corners : tetrahedraOfABox) {
    if (cutTetrahedron(corners)) {
      if (!raster.isOne()) {
        addVolume(cell);
      }
      for (const TetrahedronCut::Bound& bound : cut_.bounds()) {
        addFace(bound, cell);
      }
    }
  }
}

bool LeafRule::cutTetrahedron(const std::array<int, 4>& corners) {
  const auto& [a, b, c, d] = corners;
  edges_ << corners_[b] - corners_[a], corners_[c] - corners_[a], corners_[d] - corners_[a];
  cut_.reset();
  return std::all_of(rivals_.begin(), rivals_.end(), [&](const Rival& rival) {
    const std::array<double, 8>& at = rival.values;
    return cut_.add({{at[corners[0]], at[corners[1]], at[corners[2]], at[corners[3]]},
                     0 <= rival.site && rival.site < site_,
                     rival.site});
  });
}

double LeafRule::densityAt(const Vector<3>& place) const {
  const Raster<3>& raster = *problem_.raster;
  return raster.isOne() ? 1
         : voxel_ ? raster.valueIn(*voxel_, raster.grid().toGrid(place) - voxel_->cast<double>())
                  : 0;
}

/// By Keast's rule of five nodes, which is exact for a trilinear density.
void LeafRule::addVolume(CurvedCell<3>& cell) {
  const double scale = std::abs(edges_.determinant());
  cut_.forEachTetrahedron([&](const Corners<3, 4>& corners) {
    const double volume = scale * measureOf<3, 4>(corners);
    const Vector<3> centre = centreOf<3, 4>(corners);
    const auto addAt = [&](const Vector<3>& point, double share) {
      const Vector<3> place = corners_[0] + edges_ * point;
      cell.addNode(place + offset_, share * volume, densityAt(place));
    };
    addAt(centre, -0.8);
    for (const Vector<3>& corner : corners) {
      addAt(centre + (corner - centre) / 3, 0.45);
    }
  });
}

double LeafRule::thicknessAt(const Vector<3>& place, const Contest::Site& rival,
                             const Vector<3>& normal, double steepness) const {
  const double side = edges_.col(0).lpNorm<1>();
  const Contest::Lead lead =
      contest_.slopedLeadOf(rival, contest_.sites()[site_], place, 1e-9 * side);
  return std::clamp(-lead.value / std::max(lead.gradient.dot(normal), steepness / 2), -side / 2,
                    side / 2);
}

void LeafRule::addFace(const TetrahedronCut::Bound& bound, CurvedCell<3>& cell) {
  const std::vector<Vector<3>>& face = cut_.faceOn(bound);
  if (count(face) < 3) {
    return;
  }
  const Vector<3> gradient = edges_.inverse().transpose() * bound.wall().normal;
  const Vector<3> normal = gradient.normalized();
  const double steepness = bound.scale * gradient.dot(normal);
  const Contest::Site& own = contest_.sites()[site_];
  const Contest::Site& rival = contest_.sites()[bound.label < 0 ? site_ : bound.label];
  const bool isCurved = own.lack != rival.lack;
  double whole = 0;
  Vector<3> sum = Vector<3>::Zero();
  for (int k = 2; k < count(face); ++k) {
    const Corners<3, 3> triangle{edges_ * face[0], edges_ * face[k - 1], edges_ * face[k]};
    const Vector<3> centre = centreOf<3, 3>(triangle);
    const double area = std::abs(areaVectorOf(triangle).dot(normal));
    whole += area;
    sum += area * centre;
    for (const Vector<3>& corner : triangle) {
      const Vector<3> place = corners_[0] + (centre + corner) / 2;
      if (problem_.raster->isOne()) {
        cell.addCone(place + offset_, area / 3 * normal);
      }
      if (isCurved) {
        cell.addLayer(place + offset_, area / 3 * thicknessAt(place, rival, normal, steepness),
                      densityAt(place));
      }
    }
  }
  if (bound.label >= 0 && whole > 0) {
    const Vector<3> place = corners_[0] + sum / whole;
    const Vector<3> slope = problem_.metric.gradientOf<3>(place - own.place) -
                            problem_.metric.gradientOf<3>(place - rival.place);
    cell.faceWith({rival.copy.cell, rival.copy.shift - own.copy.shift})
        .add(place - own.place, whole, densityAt(place), slope.norm());
  }
}

} // namespace powercells
