#include "problem/DataByRole.h"

#include "data/Cells.h"
#include "data/Gathering.h"
#include "data/Lines.h"
#include "data/SeedBox.h"
#include "problem/Georeferencing.h"
#include "problem/PointInput.h"
#include "problem/PolygonMesh.h"
#include "problem/SeedCloud.h"
#include "support/Error.h"

namespace powercells {
namespace {

void flipVertically(Data& image) {
  Point::Map(image.origin.data()) =
      placeOfIndex(image, Point(0, image.extent[2] + image.extent[3], 0));
  image.spacing[1] *= -1;
}

/// Over all blocks and processes.
bool isClosedLines(const Input& input, const Ranks& ranks) {
  std::vector<double> counts{0, 0};
  for (const auto& block : input.blocks) {
    if (cellDimensionOf(*block) == 1) {
      ++counts[areClosed(linesOf(*block)) ? 0 : 1];
    }
  }
  ranks.sum(counts);
  return counts[0] > 0 && counts[1] == 0;
}

/// Of an input whose rows must have places. The points are null if it is not given.
SeedCloud sitesIn(const Source& source, const SeedSettings& settings, Warnings& warnings,
                  const Execution& execution) {
  if (!source.isGiven()) {
    return {};
  }
  SeedCloud cloud = seedCloudOf(source, settings, warnings, execution);
  if (!cloud.arePlaced) {
    throw InputError(source.name, " is a table with no coordinates. Give it columns x and y, or "
                                  "name them in `CoordinateColumns`.");
  }
  if (pointCountOf(*cloud.points) == 0) {
    throw InputError(source.name, " has no points. Give some, or set it to none.");
  }
  return cloud;
}

/// The lines of a PDB file are its bonds.
bool holdsAtoms(const Data& data) {
  return data.pointArrays.has("atom_type") || data.pointArrays.has("Atomic Numbers");
}

/// The input's blocks on this process, by their kind.
struct InputBlocks {
  std::vector<const Data*> images;
  double shapeCount = 0;
  double lineCount = 0;

  explicit InputBlocks(const Source& source) {
    for (const auto& block : source.blocks) {
      if (block->kind == Data::Kind::Table || !isADataSet(*block, source.name)) {
        continue;
      }
      if (block->kind == Data::Kind::Image) {
        images.push_back(block.get());
      } else if (const int dimension = cellDimensionOf(*block);
                 dimension > 0 && !holdsAtoms(*block)) {
        ++(dimension == 1 ? lineCount : shapeCount);
      }
    }
  }
};

/// Whether there are lines, cells or voxels, but for one whole image, whose corners tell all.
bool needsItsCells(const Source& source, const Ranks& ranks) {
  const auto [images, shapeCount, lineCount] = InputBlocks(source);
  const auto hasHoles = [](const Data* image) { return ImageMask(*image).hidesAnyVoxel(); };
  return ranks.isTrueOnAny(shapeCount + lineCount > 0 || images.size() > 1 ||
                           std::any_of(images.begin(), images.end(), hasHoles));
}

} // namespace

bool isADomain(const Input& input) {
  const InputBlocks blocks({input, "`Input`"});
  return !blocks.images.empty() || blocks.shapeCount > 0 || isClosedLines(input, oneRank);
}

DataByRole::DataByRole(Request& request, Warnings& warnings, const Execution& execution) {
  const Ranks& ranks = execution.ranks();
  const auto [images, shapeCount, lineCount] = InputBlocks(request.input);
  const bool hasPolygons = hasValuesOnPolygons(request, ranks);
  const bool hasShapes = ranks.sumOf(shapeCount) > 0 || hasPolygons;
  const bool hasImages = ranks.sumOf(count(images)) > 0;
  if (hasImages && dataSetsOf(request.input).size() > images.size()) {
    throw InputError("The input has both images and other data. Choose one with Extract Block.");
  }
  const bool linesAreShape =
      request.isShaped() && ranks.sumOf(lineCount) > 0 &&
      (!request.domainInput.isGiven() || isClosedLines(request.input, ranks));
  const auto takeSeedsFrom = [&](const Source& source, bool mayStayInShares) {
    SeedSettings settings = request.seeds;
    settings.polygonsArePoints =
        &source != &request.input || request.DomainMode != DomainModes::Input;
    const SeedCloud cloud = seedCloudOf(source, settings, warnings, execution, mayStayInShares);
    guessedWeights = cloud.guessedWeights;
    seedsArePlaced = cloud.arePlaced;
    holdersOfSeeds_ = cloud.isShare ? &ranks : &oneRank;
    seedCount = holdersOfSeeds_->totalOf(pointCountOf(*cloud.points));
    return seeds = cloud.points;
  };
  if (request.PointsAreDensity) {
    masses = massPointsOf(request, warnings, execution);
  }
  if (hasImages) {
    image.emplace(images, ranks);
    if (request.FlipDensity) {
      flipVertically(image->whole);
    }
  } else if (!hasShapes && masses != nullptr) {
    points = masses;
  } else if (!hasShapes && request.density.namesAnArray()) {
    throw InputError("`DensityArray` is \"", request.density.array.name,
                     "\", but the input has no 2D or 3D cells for it to lie on. To put the mass on "
                     "its points, turn on `PointsAreDensity`. Otherwise apply Delaunay 2D or "
                     "Delaunay 3D first, or turn on `UniformDensity`.");
  } else if (hasShapes || linesAreShape) {
    isMesh = true;
  } else {
    points = takeSeedsFrom(request.input, request.mayDivideSeeds && !request.seedsInput.isGiven());
    if (seedCount == 0) {
      throw InputError("The input is empty. Give an image, points, a table with rows, or a shape.");
    }
  }
  if (request.seedsInput.isGiven()) {
    takeSeedsFrom(request.seedsInput, request.mayDivideSeeds);
  }
  if (seeds != nullptr &&
      (seedCount == 0 || (seedCount > largestSeedCount && !request.mayDivideSeeds))) {
    throw InputError("`Seeds` has ", seedCount, " points. Give from 1 to ", largestSeedCount,
                     ", or set it to none to have seeds drawn from the density.");
  }
  const SeedCloud fixed = sitesIn(request.fixedSeedsInput, request.seeds, warnings, execution);
  fixedSeeds = fixed.points;
  guessedWeights = guessedWeights.empty() ? fixed.guessedWeights : guessedWeights;
  SeedSettings columns = request.seeds;
  columns.numberColumns.push_back(request.SiteArray.name);
  candidates = sitesIn(request.candidatesInput, columns, warnings, execution).points;
  georeference(request, *this, warnings, ranks);
  if (hasPolygons) {
    triangulatePolygons(request, warnings, execution);
  }
  settleDomain(request, ranks);
}

void DataByRole::settleDomain(Request& request, const Ranks& ranks) {
  if (request.domainInput.isGiven()) {
    domain = shapeFrom(request.domainInput, ranks);
  } else if (request.frictionInput.isGiven() && points != nullptr &&
             request.DomainMode == DomainModes::Shape) {
    // Ways may lead far round the points.
    request.domainInput = request.frictionInput;
    domain = shapeFrom(request.domainInput, ranks);
  }
  const bool domainHasCells = domain != nullptr && needsItsCells(request.domainInput, ranks);
  // Ways lead across the pixels in which nobody lives.
  if (request.DomainMode == DomainModes::Shape && image && domain == nullptr &&
      request.frictionInput.isGiven()) {
    request.DomainMode = DomainModes::Input;
  }
  // What is only points has no shape but its hull or its box.
  if (request.DomainMode == DomainModes::Shape && !isMesh && !domainHasCells &&
      (!image || domain != nullptr)) {
    request.DomainMode = DomainModes::Input;
    request.followsFile = true;
  }
  if (isMesh && !request.isShaped()) {
    shape = shapeFrom(request.input, ranks);
  }
  const auto flags = request.followsFile && points != nullptr && domain == nullptr
                         ? numbersOfField(points->fields, "Periodic", 3)
                         : std::nullopt;
  if (flags && !request.isPeriodic() && !request.isGeographic &&
      SeedBox::of(*points, holdersOf(points))) {
    std::transform(flags->begin(), flags->end(), request.Periodic.begin(),
                   [](double flag) { return flag != 0 ? 1 : 0; });
  }
}

void DataByRole::gatherSeeds() {
  if (holdersOfSeeds_->size() == 1) {
    return;
  }
  if (seedCount > largestSeedCount) {
    throw undividedSeedsError(seedCount);
  }
  std::vector<Cloud> parts(pointCountOf(*seeds) > 0 ? 1 : 0, seeds);
  std::vector<std::string> lost;
  const bool areTheInput = points == seeds;
  seeds = gathered(parts, *std::exchange(holdersOfSeeds_, &oneRank), lost);
  points = areTheInput ? seeds : points;
}

InputError undividedSeedsError(std::int64_t seedCount) {
  return InputError("There are ", seedCount, " seeds, and the limit is ", largestSeedCount,
                    ", because every rank needs them all for this problem. Use fewer, or a box of "
                    "uniform density, whose seeds the ranks can divide.");
}

} // namespace powercells
