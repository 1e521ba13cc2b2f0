#include "results/Repetition.h"

#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "data/SeedBox.h"
#include "support/Error.h"

namespace powercells {
namespace {

std::optional<Repetition> repetitionOfResult(const Arrays& fields) {
  const auto periodic = numbersOfField(fields, "Periodic", 3);
  const std::optional<SeedBox> box = SeedBox::writtenIn(fields);
  if (!periodic || !box || periodic->isZero(0)) {
    return std::nullopt;
  }
  return Repetition{box->axes, Point(periodic->data()).cwiseProduct(box->bounds.sizes()),
                    box->tilt};
}

/// Along the axes of the first image, or else those of the world.
Repetition repetitionOfBounds(const std::vector<const Data*>& blocks, const Point& flags,
                              const Ranks& ranks) {
  std::vector<Eigen::Matrix3d> directions;
  for (const Data* block : blocks) {
    if (block->kind == Data::Kind::Image) {
      directions.push_back(directionsOf(*block));
    }
  }
  directions = ranks.gather(directions);
  Repetition repetition;
  if (!directions.empty() && directions[0].isUnitary(1e-4)) {
    repetition.axes = directions[0];
  }
  Box<3> bounds;
  for (const Data* block : blocks) {
    if (block->kind != Data::Kind::Image) {
      bounds.extend(boundsOfPoints(*block));
      continue;
    }
    for (const Point& corner : cornersOfImage(*block)) {
      bounds.extend(repetition.axes.transpose() * corner);
    }
  }
  repetition.periods = boundsOfAll(bounds, ranks).sizes().cwiseMax(0).cwiseProduct(flags);
  return repetition;
}

std::string periodsOf(const Repetition& repetition) {
  return text('(', repetition.periods[0], ", ", repetition.periods[1], ", ", repetition.periods[2],
              ')');
}

} // namespace

Eigen::Matrix3d Repetition::steps() const {
  return SeedBox{axes, {Point::Zero(), periods}, tilt}.edges() * periods.cwiseSign().asDiagonal();
}

Repetition repetitionFor(const std::vector<const Data*>& blocks, const Data& seeds,
                         const std::array<int, 3>& periodic, Warnings& warnings,
                         const Ranks& ranks) {
  const Point flags = Eigen::Vector3i(periodic.data()).cast<double>();
  if (const std::optional<Repetition> own = repetitionOfResult(seeds.fields)) {
    const std::optional<SeedBox> box = SeedBox::of(seeds);
    if (!box) {
      warnings.push_back(text(
          "The seeds have been moved or filtered since their diagram was made, but keep its "
          "periods ",
          periodsOf(*own),
          ". If those no longer hold, make a Power Diagram of the seeds in their new box first."));
    } else if (!flags.isZero() && box->bounds.sizes().cwiseProduct(flags) != own->periods) {
      warnings.push_back(
          text("`Periodic` is ignored, because the seeds are a diagram with the periods ",
               periodsOf(*own), ". Set it on that diagram."));
    }
    return *own;
  }
  if (flags.isZero()) {
    return {};
  }
  double shapes = 0;
  for (const Data* block : blocks) {
    shapes += cellDimensionOf(*block) >= 2 ? 1 : 0;
  }
  const bool areOnlyPoints = ranks.sumOf(shapes) == 0;
  Repetition ofInput = repetitionOfBounds(blocks, flags, ranks);
  const std::optional<SeedBox> box = SeedBox::of(seeds);
  Repetition ofSeeds =
      box ? Repetition{box->axes, box->bounds.sizes().cwiseProduct(flags), box->tilt} : ofInput;
  if (box && (areOnlyPoints || !ofSeeds.steps().isDiagonal(0))) {
    return ofSeeds;
  }
  const Point gaps = (ofSeeds.periods - ofInput.periods)
                         .cwiseAbs()
                         .cwiseMin(ofSeeds.periods)
                         .cwiseMin(ofInput.periods);
  if (areOnlyPoints || gaps.norm() > 1e-6 * ofInput.periods.norm()) {
    warnings.push_back(
        text("The periods are those of the input's bounds, ", periodsOf(ofInput),
             box ? ", but the seeds were made for " + periodsOf(ofSeeds)
                 : ", which its points may not fill",
             ". For others, give as `Seeds` a periodic Power Diagram in the right box."));
  }
  return ofInput;
}

} // namespace powercells
