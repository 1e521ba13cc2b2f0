#include "problem/EarlierResult.h"

#include "data/Arrays.h"
#include "data/Frame.h"
#include "data/Gathering.h"
#include "data/SeedBox.h"
#include "support/Error.h"

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

/// Adds a piece of a wrapped cell to the sums of the whole.
void addPiece(const Arrays& pieces, Id piece, const Arrays& cells, Id cell) {
  for (const std::string_view name : arraysOfPieces) {
    if (const Array* sums = numbersNamed(cells, name, 1)) {
      sums->withNumbers([&](auto* all) {
        all[cell] += pieces.find(name)->data<std::decay_t<decltype(*all)>>()[piece];
      });
    }
  }
}

} // namespace

bool isAResult(const Data& cloud) {
  return numbersNamed(cloud.pointArrays, "SeedId") != nullptr && cloud.pointArrays.has("Generator");
}

Cloud rejoined(const Cloud& cloud, bool wasShared) {
  if (!isAResult(*cloud)) {
    return cloud;
  }
  removeArray(cloud->pointArrays, "WholeCentroid");
  const Array& idOf = cloud->pointArrays.named("SeedId");
  const auto isSameCell = [&](Id a, Id b) {
    return idOf(a) == idOf(b) && pointOf(*cloud, a) == pointOf(*cloud, b);
  };
  std::vector<Id> rows(pointCountOf(*cloud));
  std::iota(rows.begin(), rows.end(), 0);
  if (wasShared) {
    std::stable_sort(rows.begin(), rows.end(), [&](auto a, auto b) { return idOf(a) < idOf(b); });
  }
  std::vector<Id> firsts;
  std::unique_copy(rows.begin(), rows.end(), std::back_inserter(firsts), isSameCell);
  if (!wasShared && firsts.size() == rows.size()) {
    return cloud;
  }
  Cloud cells = someOf(*cloud, firsts);
  const Array* centroids = numbersNamed(cloud->pointArrays, "Centroid", 3);
  // A piece has a centroid of its own, while a simplex has the arrays of its whole cell.
  const auto isPiece = [&](Id row, Id cell) {
    return centroids == nullptr || pointAt(*centroids, row) != pointAt(*centroids, firsts[cell]);
  };
  bool hasPieces = false;
  for (int k = 0, next = 0; k < count(rows); ++k) {
    if (next < count(firsts) && rows[k] == firsts[next]) {
      ++next;
    } else if (isPiece(rows[k], next - 1)) {
      hasPieces = true;
      addPiece(cloud->pointArrays, rows[k], cells->pointArrays, next - 1);
    }
  }
  if (hasPieces) {
    removeArray(cells->pointArrays, "Centroid");
  }
  return cells;
}

void refuseAMovedResult(const Source& source, const Data& cloud, const Ranks& ranks) {
  const std::optional<SeedBox> box = SeedBox::writtenIn(cloud.fields);
  if (!isAResult(cloud) || !box) {
    return;
  }
  // A file shows no filters. But all its cells together must have their generators where they were,
  // and be no farther from the domain than periodic ones can be.
  const double size = box->bounds.sizes().norm() + box->tilt.norm() + box->bounds.center().norm();
  const Array* masses = numbersNamed(cloud.pointArrays, "Mass");
  const auto total = numbersOfField(cloud.fields, "TotalMass", 1);
  double mass = 0;
  for (Id row = 0; masses != nullptr && row < masses->rows; ++row) {
    mass += (*masses)(row);
  }
  // A fixed seed may have no cell, and then counts only among the generators.
  const bool isWhole =
      total && std::abs(mass / (*total)[0] - 1) < 1e-12 && !cloud.pointArrays.has("Fixed");
  bool hasMoved = source.hasBeenTransformed || (isWhole && haveOtherBounds(cloud, size));
  const auto periodic = numbersOfField(cloud.fields, "Periodic", 3);
  const double slack = 1e-5 * size + box->tilt.lpNorm<1>();
  for (const Data* block : dataSetsOf(source)) {
    const bool isBounded = block->cellArrays.has("Generator") && periodic && periodic->isZero(0);
    for (Id k = 0; isBounded && k < pointCountOf(*block); k += 1 + pointCountOf(*block) / 1000) {
      hasMoved |=
          box->bounds.exteriorDistance(Point(box->axes.transpose() * pointOf(*block, k))) > slack;
    }
  }
  if (ranks.isTrueOnAny(hasMoved)) {
    throw InputError(
        "The diagram has been moved or scaled since it was made, as by Transform, so its "
        "generators, weights and domain no longer fit together. Apply Transform after "
        "this filter, or before the diagram's.");
  }
}

} // namespace powercells
