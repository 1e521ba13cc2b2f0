#include "geometry/fields/SimplexField.h"

#include <Eigen/Cholesky>

#include <algorithm>

namespace powercells {
namespace {

Box<3> boundsOfPatch(const Patch& patch) {
  Box<3> bounds;
  for (int k = 0; k < (patch.cornerCount == Patch::brick ? 2 : patch.cornerCount); ++k) {
    bounds.extend(patch.corners[k]);
  }
  return bounds;
}

} // namespace

SimplexField::SimplexField(std::vector<Patch> patches, const Execution& execution)
    : Field(Eigen::Matrix3d::Identity()), patches_(std::move(patches)) {
  std::vector<Item> items(patches_.size());
  execution.forEach(count(items), 1 << 14, [&](int k) {
    items[k].bounds = boundsOfPatch(patches_[k]);
    std::for_each_n(patches_[k].values.begin(), patches_[k].cornerCount,
                    [&](double value) { items[k].add(value); });
  });
  index(items, execution);
}

/// If the foot of the place lies beyond some sides, the nearest point is on one of those.
SimplexField::Spot SimplexField::nearestOn(const Patch& patch, const Vector<3>& place) {
  const auto& [cornerCount, corners, values] = patch;
  if (cornerCount == Patch::brick) {
    return {place.cwiseMax(corners[0]).cwiseMin(corners[1]),
            multilinear({corners[0], corners[1]}, values, place)};
  }
  Eigen::Matrix3d edges = Eigen::Matrix3d::Zero();
  Vector<3> rises = Vector<3>::Zero();
  for (int k = 1; k < cornerCount; ++k) {
    edges.col(k - 1) = corners[k] - corners[0];
    rises[k - 1] = values[k] - values[0];
  }
  const Eigen::LDLT<Eigen::Matrix3d> products(edges.transpose() * edges);
  const Vector<3> shares = products.solve(edges.transpose() * (place - corners[0]));
  Spot best{corners[0] + edges * shares,
            {values[0] + rises.dot(shares), edges * products.solve(rises)}};
  double least = infinity;
  for (int k = 0; k < cornerCount; ++k) {
    if ((k == 0 ? 1 - shares.sum() : shares[k - 1]) < -1e-12) {
      Patch side = patch;
      --side.cornerCount;
      side.corners[k] = corners[side.cornerCount];
      side.values[k] = values[side.cornerCount];
      const Spot spot = nearestOn(side, place);
      if (const double squared = (spot.point - place).squaredNorm(); squared < least) {
        least = squared;
        best = spot;
      }
    }
  }
  return best;
}

Field::Sample SimplexField::at(const Vector<3>& place) const {
  Sample best;
  double least = infinity;
  tree().forEachWithin(place, least, [&](int item) {
    if (boundsOfPatch(patches_[item]).squaredExteriorDistance(place) < least) {
      const Spot spot = nearestOn(patches_[item], place);
      if (const double squared = (spot.point - place).squaredNorm(); squared < least) {
        least = squared;
        best = spot.sample;
      }
    }
  });
  return best;
}

void SimplexField::offerPlacesOf(int item, const Vector<3>& centre,
                                 const std::function<void(const Vector<3>&)>& offer) const {
  const Patch& patch = patches_[item];
  if (patch.cornerCount == Patch::brick) {
    for (int corner = 0; corner < 8; ++corner) {
      offer(boundsOfPatch(patch).corner(static_cast<Box<3>::CornerType>(corner)));
    }
    return;
  }
  Vector<3> middle = Vector<3>::Zero();
  bool isEven = true;
  for (int k = 0; k < patch.cornerCount; ++k) {
    middle += patch.corners[k] / patch.cornerCount;
    isEven = isEven && patch.values[k] == patch.values[0];
  }
  for (int k = 0; k < (isEven ? 1 : patch.cornerCount); ++k) {
    const Vector<3> place = isEven ? nearestOn(patch, centre).point : patch.corners[k];
    offer(place + inset * (middle - place));
  }
}

} // namespace powercells
