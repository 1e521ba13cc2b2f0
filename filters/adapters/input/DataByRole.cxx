#include "adapters/input/DataByRole.h"

#include "adapters/input/Georeferencing.h"
#include "adapters/input/Lines.h"
#include "adapters/input/PointInput.h"
#include "adapters/input/SeedCloud.h"
#include "adapters/maps/VectorReader.h"
#include "adapters/pipeline/CellDimension.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/SeedBox.h"
#include "support/Error.h"

#include <vtkPointData.h>
#include <vtkPointSet.h>

namespace powercells {
namespace {

void flipVertically(vtkImageData* image) {
  Point origin;
  image->TransformIndexToPhysicalPoint(0, image->GetExtent()[2] + image->GetExtent()[3], 0,
                                       origin.data());
  image->SetOrigin(origin.data());
  image->SetSpacing(Point(Point(image->GetSpacing()).cwiseProduct(Point(1, -1, 1))).data());
}

/// Over all blocks and processes.
bool isClosedLines(vtkDataObject* data, const Ranks& ranks) {
  std::vector<double> counts{0, 0};
  for (vtkDataObject* block : blocksOf(data)) {
    if (auto* set = vtkPointSet::SafeDownCast(block); set != nullptr && cellDimensionOf(set) == 1) {
      ++counts[areClosed(linesOf(set)) ? 0 : 1];
    }
  }
  ranks.sum(counts);
  return counts[0] > 0 && counts[1] == 0;
}

vtkSmartPointer<vtkDataSet> fixedSeedsOf(const Request& request, std::string& guessedWeights,
                                         Warnings& warnings, const Execution& execution) {
  if (request.fixedSeedsInput.data == nullptr) {
    return nullptr;
  }
  const SeedCloud cloud = seedCloudOf(request.fixedSeedsInput, request.seeds, warnings, execution);
  if (!cloud.arePlaced) {
    throw InputError("Fixed Seeds is a table with no coordinates. Give it columns x and y, or name "
                     "them in Coordinate Columns.");
  }
  if (cloud.points->GetNumberOfPoints() == 0) {
    throw InputError("Fixed Seeds has no points. Give some, or set it to none.");
  }
  guessedWeights = guessedWeights.empty() ? cloud.guessedWeights : guessedWeights;
  return cloud.points;
}

/// The lines of a PDB file are its bonds.
bool holdsAtoms(vtkDataSet* data) {
  return data->GetPointData()->HasArray("atom_type") != 0 ||
         data->GetPointData()->HasArray("Atomic Numbers") != 0;
}

/// The input's blocks on this process, by their kind.
struct InputBlocks {
  std::vector<vtkImageData*> images;
  double shapeCount = 0;
  double lineCount = 0;

  explicit InputBlocks(vtkDataObject* data) {
    for (vtkDataObject* block : blocksOf(data)) {
      if (block->IsA("vtkTable") != 0 || block->IsA("vtkMolecule") != 0) {
        continue;
      }
      for (vtkDataSet* set : dataSetsOf(block, "The input")) {
        if (auto* piece = vtkImageData::SafeDownCast(set)) {
          images.push_back(piece);
        } else if (const int dimension = cellDimensionOf(set); dimension > 0 && !holdsAtoms(set)) {
          ++(dimension == 1 ? lineCount : shapeCount);
        }
      }
    }
  }
};

/// Whether there are lines, cells or voxels, but for one whole image, whose corners tell all.
bool needsItsCells(vtkDataObject* data, const Ranks& ranks) {
  const auto [images, shapeCount, lineCount] = InputBlocks(data);
  const auto hasHoles = [](vtkImageData* image) {
    return image->HasAnyBlankCells() || image->HasAnyBlankPoints() ||
           image->GetPointData()->HasArray("vtkValidPointMask") != 0;
  };
  return ranks.isTrueOnAny(shapeCount + lineCount > 0 || images.size() > 1 ||
                           std::any_of(images.begin(), images.end(), hasHoles));
}

} // namespace

bool hasShape(vtkDataObject* input) {
  const InputBlocks blocks(input);
  return !blocks.images.empty() || blocks.shapeCount > 0 || isClosedLines(input, Ranks());
}

DataByRole::DataByRole(Request& request, Warnings& warnings, const Execution& execution) {
  VectorReader(request.input).checkGeometry();
  VectorReader(request.domainInput).checkGeometry();
  const Ranks& ranks = execution.ranks();
  const auto [images, shapeCount, lineCount] = InputBlocks(request.input.data);
  const bool hasShapes = ranks.sumOf(shapeCount) > 0;
  const bool hasImages = ranks.sumOf(count(images)) > 0;
  if (hasImages && dataSetsOf(request.input.data, "The input").size() > images.size()) {
    throw InputError("The input has both images and other data. Choose one with Extract Block.");
  }
  const bool linesAreShape =
      request.domain.isShaped() && ranks.sumOf(lineCount) > 0 &&
      (request.domainInput.data == nullptr || isClosedLines(request.input.data, ranks));
  const auto takeSeedsFrom = [&](const Source& source, bool mayStayInShares) {
    SeedSettings settings = request.seeds;
    settings.polygonsArePoints =
        &source != &request.input || request.domain.mode != DomainMode::Input;
    const SeedCloud cloud = seedCloudOf(source, settings, warnings, execution, mayStayInShares);
    guessedWeights = cloud.guessedWeights;
    seedsArePlaced = cloud.arePlaced;
    holdersOfSeeds_ = cloud.isShare ? &ranks : &oneRank;
    seedCount = holdersOfSeeds_->totalOf(cloud.points->GetNumberOfPoints());
    return seeds = cloud.points;
  };
  if (request.density.isOnPoints) {
    masses = massPointsOf(request, warnings, execution);
  }
  if (hasImages) {
    image.emplace(images, ranks);
    if (request.density.flips) {
      flipVertically(image->whole);
    }
  } else if (!hasShapes && masses != nullptr) {
    points = masses;
  } else if (!hasShapes && request.density.namesAnArray()) {
    throw InputError(
        "Density Array is \"", request.density.arrayName,
        "\", but the input has no 2D or 3D cells for it to lie on. To put the mass on its points, "
        "turn on Points Are Density. Otherwise apply Delaunay 2D or Delaunay 3D first, or turn on "
        "Uniform Density.");
  } else if (hasShapes || linesAreShape) {
    isMesh = true;
  } else {
    points =
        takeSeedsFrom(request.input, request.mayDivideSeeds && request.seedsInput.data == nullptr);
    if (seedCount == 0) {
      throw InputError("The input is empty. Give an image, points, a table with rows, or a shape.");
    }
  }
  if (request.seedsInput.data != nullptr) {
    takeSeedsFrom(request.seedsInput, request.mayDivideSeeds);
  }
  if (seeds != nullptr &&
      (seedCount == 0 || (seedCount > largestSeedCount && !request.mayDivideSeeds))) {
    throw InputError("Seeds has ", seedCount, " points. Give from 1 to ", largestSeedCount,
                     ", or set it to none to have seeds drawn from the density.");
  }
  fixedSeeds = fixedSeedsOf(request, guessedWeights, warnings, execution);
  georeference(request, *this, warnings, ranks);
  settleDomain(request, ranks);
}

void DataByRole::settleDomain(Request& request, const Ranks& ranks) {
  DomainSettings& settings = request.domain;
  if (request.domainInput.data != nullptr) {
    domain = shapeFrom(request.domainInput.data, "Domain", ranks);
  }
  const bool domainHasCells = domain != nullptr && needsItsCells(request.domainInput.data, ranks);
  // What is only points has no shape but its hull or its box.
  if (settings.mode == DomainMode::Shape && !isMesh && !domainHasCells &&
      (!image || domain != nullptr)) {
    settings.mode = DomainMode::Input;
    settings.followsFile = true;
  }
  if (isMesh && !settings.isShaped()) {
    shape = shapeFrom(request.input.data, "The input", ranks);
  }
  const auto flags = settings.followsFile && points != nullptr && domain == nullptr
                         ? numbersOfField(points->GetFieldData(), "Periodic", 3)
                         : std::nullopt;
  if (flags && !settings.isPeriodic() && !request.distance.isGeographic &&
      SeedBox::of(points, holdersOf(points))) {
    std::transform(flags->begin(), flags->end(), settings.periodic.begin(),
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
  std::vector<vtkSmartPointer<vtkDataSet>> parts(seeds->GetNumberOfPoints() > 0 ? 1 : 0, seeds);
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
