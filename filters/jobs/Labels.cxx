
#include "data/Arrays.h"
#include "data/Cells.h"
#include "data/Gathering.h"
#include "geometry/SimplexMesh.h"
#include "jobs/Jobs.h"
#include "problem/EarlierResult.h"
#include "problem/Georeferencing.h"
#include "problem/SeedCloud.h"
#include "problem/SeedInput.h"
#include "problem/UnusedSettings.h"
#include "problem/mesh/CellSplitter.h"
#include "problem/mesh/HigherOrder.h"
#include "results/Repetition.h"
#include "results/ResultLabeller.h"
#include "settings/Request.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <numeric>
#include <set>
#include <unordered_set>

namespace powercells {
namespace {

PointGrid gridOf(const Data& image, bool onPoints, const Eigen::Matrix3d& axes) {
  const Eigen::Matrix<int, 2, 3> extent(image.extent.data());
  const Eigen::Vector3i voxels = extent.row(1) - extent.row(0);
  const Eigen::Matrix3d steps = stepsOf(image);
  const Point first = extent.row(0).transpose().cast<double>() +
                      (onPoints ? 0 : 0.5) * (voxels.array() > 0).cast<double>().matrix();
  const Point origin = placeOfIndex(image, first);
  checkPoints({origin, origin + steps * voxels.cast<double>()}, "the input's corners");
  return {axes.transpose() * origin, axes.transpose() * steps,
          (voxels.array() + (onPoints ? 1 : 0)).max(1)};
}

/// Nothing if it has no area or volume.
std::optional<Point> centroidOfCell(const Data& block, Id cell, CellSplitter& splitter) {
  const std::vector<CellSplitter::Triangle>& triangles = splitter.trianglesOf(cell);
  const bool isSolid = dimensionOfType(typeOfCell(block, cell)) == 3;
  const Point apex = pointOf(block, triangles.empty() ? 0
                                    : isSolid         ? splitter.apex()
                                                      : triangles[0][0]);
  double size = 0;
  Point moment = Point::Zero();
  for (const CellSplitter::Triangle& triangle : triangles) {
    Facet<3> at;
    std::transform(triangle.begin(), triangle.end(), at.begin(),
                   [&](Id id) -> Point { return pointOf(block, id) - apex; });
    const double own = isSolid ? coneVolume<3>(Point::Zero(), at) : measureOf<3, 3>(at);
    size += own;
    moment += own * (at[0] + at[1] + at[2]) / (isSolid ? 4 : 3);
  }
  return size != 0 ? std::optional<Point>(apex + moment / size) : std::nullopt;
}

/// That of a line is the middle of its middle segment.
Point centreOfCell(const Data& block, Id cell, std::vector<Id>& ids, CellSplitter& splitter) {
  const CellType type = typeOfCell(block, cell);
  pointsOfCell(block, cell, ids);
  const int size = count(ids);
  if (const std::optional<Point> middle = middleOfHigherOrder(block, cell)) {
    return *middle;
  }
  if (dimensionOfType(type) < 2 && size > 0) {
    const int last = type == CellType::PolyLine ? std::min((size + 1) / 2, size - 1) : size / 2;
    return (pointOf(block, ids[last]) +
            pointOf(block, ids[type == CellType::PolyLine || type == CellType::Line ? (size - 1) / 2
                                                                                    : last])) /
           2;
  }
  Point mean = Point::Zero();
  for (const Id id : ids) {
    mean += pointOf(block, id) / size;
  }
  const bool isSymmetric = size <= dimensionOfType(type) + 1 || block.kind == Data::Kind::Image ||
                           block.kind == Data::Kind::RectilinearGrid;
  return isSymmetric ? mean : centroidOfCell(block, cell, splitter).value_or(mean);
}

std::vector<Point> placesToLabel(const Data& block, bool onPoints, const Execution& execution) {
  if (onPoints) {
    return pointsOf(block, "the input");
  }
  std::vector<Point> places(cellCountOf(block));
  CellSplitter splitter(block);
  std::vector<Id> ids;
  for (Id cell = 0; cell < cellCountOf(block); ++cell) {
    execution.checkpoint();
    places[cell] = centreOfCell(block, cell, ids, splitter);
  }
  checkPoints(places, "the input's cell centres");
  return places;
}

/// The seeds' own SeedId where they have one, or else their rows.
std::vector<Label> idsOf(const Data& seeds) {
  std::vector<Label> ids(pointCountOf(seeds));
  const Array* own = numbersNamed(seeds.pointArrays, "SeedId");
  for (int row = 0; row < count(ids); ++row) {
    const double id = own != nullptr ? (*own)(row) : row;
    if (!(std::abs(id) < 0x1p53 && id == std::floor(id))) {
      throw InputError("The seed in row ", row, " has the SeedId ", id, ", which is not a whole ",
                       "number. Correct it, or remove that array.");
    }
    ids[row] = static_cast<Label>(id);
  }
  return ids;
}

/// Gives each seed one of the labels.
ResultLabeller labellerOf(const Source& source, const Data& seeds, const std::vector<Label>& ids,
                          const std::vector<Label>& labels, SeedSettings settings,
                          const Repetition& repetition, const Execution& execution) {
  std::vector<Label> rising = ids;
  std::sort(rising.begin(), rising.end());
  std::vector<Id> rows(ids.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::stable_sort(rows.begin(), rows.end(), [&ids](Id a, Id b) { return ids[a] < ids[b]; });
  const ResultDistance distance(source, seeds, rows, rising, repetition.axes, execution);
  settings.radiusExponent = distance.metric.exponent();
  const std::vector<Point> points = pointsOf(seeds, "the seeds");
  const std::vector<double> weights =
      weightsOf(seeds.pointArrays, static_cast<int>(pointCountOf(seeds)), settings);
  Generators<3> generators;
  std::vector<Label> ordered;
  for (const Id row : rows) {
    generators.push_back({repetition.axes.transpose() * points[row], weights[row]});
    ordered.push_back(labels[row]);
  }
  return {std::move(generators), std::move(ordered), repetition.steps(), distance, execution};
}

void labelBlock(const Data& block, bool onPoints, const ResultLabeller& labeller,
                const Eigen::Matrix3d& axes, const std::optional<Reprojection>& toSeeds,
                Label* labels, const Execution& execution) {
  if (block.kind == Data::Kind::Image && !toSeeds) {
    labeller.label(gridOf(block, onPoints, axes), labels, execution);
    return;
  }
  std::vector<Point> places = placesToLabel(block, onPoints, execution);
  for (Point& place : places) {
    execution.checkpoint();
    place = axes.transpose() * (toSeeds ? (*toSeeds)(place) : place);
  }
  labeller.label(std::move(places), labels, execution);
}

/// A seed that has lost even its own place, and has nothing else, is hidden.
int hiddenCountOf(const Data& seeds, std::unordered_set<Label> used, const ResultLabeller& labeller,
                  const Eigen::Matrix3d& axes, const Execution& execution) {
  const std::vector<Label> all = execution.ranks().gather(std::vector(used.begin(), used.end()));
  used.insert(all.begin(), all.end());
  std::vector<Label> owners(pointCountOf(seeds));
  labelBlock(seeds, true, labeller, axes, std::nullopt, owners.data(), execution);
  used.insert(owners.begin(), owners.end());
  used.erase(-1);
  return count(owners) - count(used);
}

/// Adds the seeds' arrays at these rows, but for those whose names the block has taken.
void addArraysOfSeeds(Arrays ofSeeds, const Arrays& ofBlock, const Array& rows, Arrays& added,
                      std::set<std::string>& taken, const Execution& execution) {
  for (const Array& own : ofBlock) {
    if (ofSeeds.has(own.name) && own.name != "SeedId" && own.name != ghostArray) {
      taken.insert(own.name);
      removeArray(ofSeeds, own.name);
    }
  }
  copyRows(ofSeeds, rows.data<Label>(), rows.rows, added, execution);
}

} // namespace

std::vector<Arrays> run(const Input& given, const LabelOptions& options, const Call& call) {
  const Execution& execution = call.execution;
  const Ranks& ranks = execution.ranks();
  const Source input(given, "`Input`");
  const Source source(options.Seeds, "`Seeds`");
  if (!source.isGiven()) {
    throw InputError("There are no `Seeds`. Choose a diagram, or weighted points.");
  }
  const std::vector<const Data*> blocks = dataSetsOf(input);
  const SeedSettings settings(options);
  const SeedCloud cloud = seedCloudOf(source, settings, call.warnings, execution);
  // Generators that have been moved are just seeds.
  if (ranks.isTrueOnAny(std::any_of(source.blocks.begin(), source.blocks.end(), [](auto& block) {
        return block->cellArrays.has("Generator");
      }))) {
    refuseAMovedResult(source, *cloud.points, ranks);
  }
  const SeedsOnMap placed = placedOnTheMapOf(input, source, cloud.points, call.context, ranks);
  const Data& seeds = *placed.seeds;
  warnOfUnused(seedSettingsMadeIn(settings, placed.seeds), call.memo.settingsUsed, call.warnings);
  if (pointCountOf(seeds) == 0) {
    throw InputError("`Seeds` has 0 points. Choose a diagram, or weighted points.");
  }
  const Repetition repetition =
      repetitionFor(blocks, seeds, options.Periodic, call.warnings, ranks);
  const bool copies = options.CopyCellArrays;
  const std::vector<Label> ids = idsOf(seeds);
  std::vector<Label> rows(ids.size());
  std::iota(rows.begin(), rows.end(), 0);
  const ResultLabeller labeller =
      labellerOf(source, seeds, ids, copies ? rows : ids, settings, repetition, execution);

  const bool onPoints = options.Association == Associations::Points;
  const auto sizeOf = onPoints ? pointCountOf : cellCountOf;
  double total = 0;
  for (const Data* block : blocks) {
    total += static_cast<double>(sizeOf(*block));
  }
  if (ranks.sumOf(total) == 0) {
    throw InputError("The input has no ",
                     onPoints ? "points. Give another." : "cells. Set `Association` to Points.");
  }
  requireMemory(total * (copies ? bytesInARowOf(seeds.pointArrays) : 8), execution.ranksOnHost(),
                text(total, " labels"),
                copies ? "Turn off `CopyCellArrays`, or use a smaller input."
                       : "Use a smaller input.");

  std::vector<Arrays> added;
  std::set<std::string> taken;
  std::unordered_set<Label> used;
  for (const auto& block : input.blocks) {
    Arrays& arrays = added.emplace_back();
    if (pointCountOf(*block) == 0) {
      continue;
    }
    execution.report(0.1 + 0.9 * (count(added) - 1) / count(input.blocks), "Labelling");
    const Id size = sizeOf(*block);
    Label* labels = addArray<Label>(arrays, "SeedId", size);
    labelBlock(*block, onPoints, labeller, repetition.axes, placed.toSeeds, labels, execution);
    used.insert(labels, labels + (cloud.guessedWeights.empty() ? 0 : size));
    if (copies) {
      addArraysOfSeeds(seeds.pointArrays, onPoints ? block->pointArrays : block->cellArrays,
                       Array(arrays[0]), arrays, taken, execution);
      std::transform(labels, labels + size, labels,
                     [&ids](Label row) { return row < 0 ? -1 : ids[row]; });
    }
    activate(arrays, "SeedId");
  }
  if (const int hidden = cloud.guessedWeights.empty()
                             ? 0
                             : hiddenCountOf(seeds, used, labeller, repetition.axes, execution);
      hidden > 0) {
    call.warnings.push_back(guessedWeightsWarning(cloud.guessedWeights, hidden));
  }
  if (!taken.empty()) {
    call.warnings.push_back(text(
        "The input already has ", taken.size(), " of the seeds' arrays, such as \"", *taken.begin(),
        "\", and keeps its own. To have the seeds', drop those with Pass Arrays."));
  }
  return added;
}

} // namespace powercells
