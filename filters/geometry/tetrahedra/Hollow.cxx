#include "geometry/tetrahedra/Hollow.h"

#include <tuple>
#include <utility>

namespace powercells {

Hollow::Hollow(const Tetrahedra& mesh, std::vector<int> core, const std::vector<int>& candidates)
    : mesh_(&mesh), core_(std::move(core)) {
  for (const int k : candidates) {
    const std::array<int, 4>& ids = mesh.simplices[k];
    if (!std::all_of(core_.begin(), core_.end(), [&](int point) { return hasPoint(ids, point); })) {
      continue;
    }
    members_.push_back(k);
    for (int corner = 0; corner < 4; ++corner) {
      if (hasPoint(core_, ids[corner])) {
        walls_.push_back({faceOpposite(corner, ids), mesh.generators[k]});
      }
    }
  }
  findBorders();
}

void Hollow::findBorders() {
  std::vector<std::tuple<std::array<int, 3>, int, int>> uses;
  for (const int k : members_) {
    for (int corner = 0; corner < 4; ++corner) {
      if (!hasPoint(core_, mesh_->simplices[k][corner])) {
        std::array<int, 3> face = faceOpposite(corner, mesh_->simplices[k]);
        const int sign = sortWithSign(face);
        uses.emplace_back(face, mesh_->generators[k], sign);
      }
    }
  }
  std::sort(uses.begin(), uses.end());
  int balance = 0;
  bool isBorder = false;
  for (int k = 0; k < count(uses); ++k) {
    const auto& [face, generator, sign] = uses[k];
    const bool isLast = k + 1 == count(uses) || std::get<0>(uses[k + 1]) != face;
    balance += sign;
    isBorder = isBorder || (balance != 0 && (isLast || std::get<1>(uses[k + 1]) != generator));
    if (isLast && std::exchange(isBorder, false)) {
      borders_.push_back(face);
    }
    if (isLast && std::exchange(balance, 0) != 0) {
      outside_.push_back(face);
    }
  }
}

Facet<3> Hollow::cornersOf(const std::array<int, 3>& face) const {
  return {mesh_->points[face[0]], mesh_->points[face[1]], mesh_->points[face[2]]};
}

std::vector<int> Hollow::points() const {
  std::vector<int> found;
  for (const Wall& wall : walls_) {
    std::copy_if(wall.face.begin(), wall.face.end(), std::back_inserter(found),
                 [&](int point) { return !hasPoint(core_, point); });
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

Soundness Hollow::coneOver(const std::array<int, 3>& face, const Vector<3>& apex) const {
  const Facet<3> corners = cornersOf(face);
  return Soundness({apex, corners[0], corners[1], corners[2]});
}

/// A crack takes no volume, but shows in the area.
bool Hollow::keepsItsBorders(const Vector<3>& apex, double slack) const {
  for (const std::array<int, 3>& face : borders_) {
    if (!coneOver(face, apex).isThinnerThan(slack)) {
      return false;
    }
  }
  double growth = 0;
  for (const std::array<int, 3>& face : outside_) {
    const Facet<3> before = cornersOf(face);
    growth -= measureOf<3, 3>(before) +
              slack * ((before[1] - before[0]).norm() + (before[2] - before[0]).norm());
    for (int k = 0; k < 3; ++k) {
      Facet<3> after = before;
      after[k] = apex;
      growth += hasPoint(core_, face[k]) ? measureOf<3, 3>(after) : 0;
    }
  }
  return growth <= 0;
}

Vector<3> Hollow::stepIntoView(const Vector<3>& place, double leastHeight) const {
  Vector<3> longest = Vector<3>::Zero();
  for (const Wall& wall : walls_) {
    const Soundness cone = coneOver(wall.face, place);
    const double least = std::max(cone.error, leastHeight * cone.base);
    const Vector<3> area = areaVectorOf(cornersOf(wall.face));
    if (cone.determinant < least && area.squaredNorm() > 0) {
      const Vector<3> step = (cone.determinant / 2 - least) / area.squaredNorm() * area;
      longest = step.squaredNorm() > longest.squaredNorm() ? step : longest;
    }
  }
  return longest;
}

} // namespace powercells
