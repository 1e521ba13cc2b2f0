#include "adapters/output/Repetition.h"

#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/CellDimension.h"
#include "adapters/pipeline/ImageSteps.h"
#include "adapters/pipeline/SeedBox.h"
#include "support/Error.h"

#include <vtkImageData.h>

namespace powercells {
namespace {

std::optional<Repetition> repetitionOfResult(vtkFieldData* fields) {
  const auto periodic = numbersOfField(fields, "Periodic", 3);
  const std::optional<SeedBox> box = SeedBox::writtenIn(fields);
  if (!periodic || !box || periodic->isZero(0)) {
    return std::nullopt;
  }
  return Repetition{box->axes, Point(periodic->data()).cwiseProduct(box->bounds.sizes()),
                    box->tilt};
}

/// Along the axes of the first image, or else those of the world.
Repetition repetitionOfBounds(const std::vector<vtkDataSet*>& blocks, const Point& flags,
                              const Ranks& ranks) {
  std::vector<Eigen::Matrix3d> directions;
  for (vtkDataSet* block : blocks) {
    if (auto* image = vtkImageData::SafeDownCast(block)) {
      directions.push_back(directionsOf(image));
    }
  }
  directions = ranks.gather(directions);
  Repetition repetition;
  if (!directions.empty() && directions[0].isUnitary(1e-4)) {
    repetition.axes = directions[0];
  }
  std::vector<Point> corners;
  for (vtkDataSet* block : blocks) {
    auto* image = vtkImageData::SafeDownCast(block);
    for (int end = 0; end < 2; ++end) {
      if (image == nullptr) {
        corners.emplace_back(Eigen::Matrix<double, 2, 3>(block->GetBounds()).row(end));
        continue;
      }
      const Point index = Eigen::Matrix<int, 2, 3>(image->GetExtent()).row(end).cast<double>();
      corners.emplace_back(repetition.axes.transpose() *
                           (Point(image->GetOrigin()) + stepsOf(image) * index));
    }
  }
  repetition.periods = boundsOf(ranks.gather(corners)).sizes().cwiseMax(0).cwiseProduct(flags);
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

Repetition repetitionFor(const std::vector<vtkDataSet*>& blocks, vtkDataSet* seeds,
                         const std::array<int, 3>& periodic, Warnings& warnings,
                         const Ranks& ranks) {
  const Point flags = Eigen::Vector3i(periodic.data()).cast<double>();
  if (const std::optional<Repetition> own = repetitionOfResult(seeds->GetFieldData())) {
    const std::optional<SeedBox> box = SeedBox::of(seeds);
    if (!box) {
      warnings.push_back(text(
          "The seeds have been moved or filtered since their diagram was made, but keep its "
          "periods ",
          periodsOf(*own),
          ". If those no longer hold, make a Power Diagram of the seeds in their new box first."));
    } else if (!flags.isZero() && box->bounds.sizes().cwiseProduct(flags) != own->periods) {
      warnings.push_back(
          text("Periodic is ignored, because the seeds are a diagram with the periods ",
               periodsOf(*own), ". Set it on that diagram."));
    }
    return *own;
  }
  if (flags.isZero()) {
    return {};
  }
  double shapes = 0;
  for (vtkDataSet* block : blocks) {
    shapes += cellDimensionOf(block) >= 2 ? 1 : 0;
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
             ". For others, give as Seeds a periodic Power Diagram in the right box."));
  }
  return ofInput;
}

} // namespace powercells
