#include "adapters/input/DataByRole.h"

#include "adapters/input/SeedCloud.h"
#include "adapters/pipeline/CellDimension.h"
#include "adapters/pipeline/Gathering.h"
#include "support/Error.h"

namespace powercells {
namespace {

void flipVertically(vtkImageData* image) {
  Point origin;
  image->TransformIndexToPhysicalPoint(0, image->GetExtent()[2] + image->GetExtent()[3], 0,
                                       origin.data());
  image->SetOrigin(origin.data());
  image->SetSpacing(Point(Point(image->GetSpacing()).cwiseProduct(Point(1, -1, 1))).data());
}

} // namespace

DataByRole::DataByRole(const Request& request, Warnings& warnings, const Execution& execution) {
  const Ranks& ranks = execution.ranks();
  std::vector<vtkImageData*> images;
  double shapeCount = 0;
  for (vtkDataObject* block : blocksOf(request.input.data)) {
    const bool isOnlySeeds = block->IsA("vtkTable") != 0 || block->IsA("vtkMolecule") != 0;
    for (vtkDataSet* set :
         isOnlySeeds ? std::vector<vtkDataSet*>() : dataSetsOf(block, "The input")) {
      if (auto* piece = vtkImageData::SafeDownCast(set)) {
        images.push_back(piece);
      } else if (cellDimensionOf(set) >= 2) {
        ++shapeCount;
      }
    }
  }
  const bool hasShapes = ranks.sumOf(shapeCount) > 0;
  const bool hasImages = ranks.sumOf(count(images)) > 0;
  if (hasImages && dataSetsOf(request.input.data, "The input").size() > images.size()) {
    throw InputError("The input has both images and other data. Choose one with Extract Block.");
  }
  if (hasImages) {
    image.emplace(images, ranks);
    if (request.density.flips) {
      flipVertically(image->whole);
    }
  } else if (!request.density.uniform && !request.density.arrayName.empty()) {
    throw InputError("Density Array is \"", request.density.arrayName, "\", but the input is not ",
                     "an image. Apply Resample To Image first, or turn on Uniform Density.");
  } else if (hasShapes) {
    shape = shapeFrom(request.input.data, "The input", ranks);
  } else {
    seeds = points = seedCloudOf(request.input, request.seeds, warnings, execution);
    if (points->GetNumberOfPoints() == 0) {
      throw InputError("The input is empty. Give an image, points, a table with rows, or a shape.");
    }
  }
  if (request.seedsInput.data != nullptr) {
    seeds = seedCloudOf(request.seedsInput, request.seeds, warnings, execution);
  }
  if (const vtkIdType given = seeds != nullptr ? seeds->GetNumberOfPoints() : 1;
      given == 0 || given > largestSeedCount) {
    throw InputError("Seeds has ", given, " points. Give from 1 to ", largestSeedCount,
                     ", or set it to none to have seeds drawn from the density.");
  }
  if (request.domainInput.data != nullptr) {
    domain = shapeFrom(request.domainInput.data, "Domain", ranks);
  }
}

} // namespace powercells
