#include "problem/MediumInput.h"

#include "data/Cells.h"
#include "data/Gathering.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "medium/shaped/HullMedium.h"
#include "problem/DomainInput.h"
#include "problem/ShapeInput.h"
#include "problem/mesh/MeshShape.h"
#include "problem/values/DensityValues.h"

namespace powercells {
namespace {

/// The corners of the skin, of the 2D cells or of the lines, on all processes.
std::vector<Point> outlineOf(const InputMesh& mesh, const Ranks& ranks) {
  std::vector<bool> isUsed(mesh.triangles.points.size());
  for (const auto& [a, b, c] : mesh.triangles.simplices) {
    isUsed[a] = isUsed[b] = isUsed[c] = true;
  }
  for (const auto& [a, b] : mesh.segments) {
    isUsed[a] = isUsed[b] = true;
  }
  std::vector<Point> points;
  for (int point = 0; point < count(isUsed); ++point) {
    if (isUsed[point]) {
      points.push_back(mesh.triangles.points[point]);
    }
  }
  if (ranks.size() > 1) {
    points = ranks.gather(std::move(points));
    mergeEqualPoints(points);
  }
  return points;
}

bool overlaps(const std::vector<Point>& outline, const ImageGeometry& image) {
  Box<3> bounds;
  for (const Point& point : outline) {
    bounds.extend(image.axes.transpose() * point);
  }
  Point shared = bounds.intersection(image.bounds).sizes();
  if (image.flatAxis >= 0) {
    shared[image.flatAxis] = 1;
  }
  // An outline that is itself flat gets an error of its own.
  return (shared.array() > 0 || (shared.array() == 0 && bounds.sizes().array() == 0)).all();
}

} // namespace

MediumInput::MediumInput(const Request& request, const DataByRole& inputs, Warnings& warnings,
                         const Execution& execution)
    : request_(request), inputs_(inputs), warnings_(warnings), execution_(execution),
      image_(inputs.image && inputs.masses == nullptr
                 ? findDensity(*inputs.image, request.density, execution.ranks())
                 : std::nullopt) {
  checkColours();
  // The shape of the image leaves them out by itself.
  if (image_ && (request.DomainMode != DomainModes::Shape || inputs.domain != nullptr)) {
    image_ = withoutHiddenCells(*image_);
  }
  if (inputs.masses != nullptr) {
    points_.emplace(*inputs.masses, request.density, warnings, execution);
  }
  if (request.isShaped()) {
    prepareShape();
  } else {
    prepareConvexDomain();
  }
  uncut_->stretch(Point(request.AspectRatio.data()));
  if (request.ValuesAreSizes && !hasDensityValues()) {
    throw InputError("`ValuesAreSizes` is on, but no array gives the sizes. Give an image as the "
                     "input, or choose a mesh's `DensityArray`.");
  }
}

void MediumInput::prepareConvexDomain() {
  if (inputs_.isMesh && request_.density.namesAnArray() && !points_) {
    mesh_.emplace(request_.input, "the input", &request_.density, warnings_, execution_);
  }
  uncut_ = uncutDomainOf(inputs_, request_,
                         image_ || mesh_ || (!request_.MeanArrays.empty() && !inputs_.points));
  if (mesh_ && mesh_->dimension < frame().dimension()) {
    throw surfaceArrayError(mesh_->densityTitle);
  }
}

void MediumInput::checkColours() {
  for (int k = 0; image_ && image_->hasValues && k < count(image_->arrays); ++k) {
    DensityArray& array = image_->arrays[k];
    array.hasPalette &= !request_.density.areTotals;
    if (request_.density.areTotals && array.holdsColours()) {
      throw InputError("`ValuesAreTotals` is on, but ", array.title(),
                       " holds colours, which count "
                       "nothing. A reader may have put a map's palette in place of its values: "
                       "open it with the GDAL reader.");
    }
  }
  const bool readsValues = (image_ && image_->hasValues) || !request_.MeanArrays.empty();
  bool hasInks = false;
  for (const auto& block : request_.input.blocks) {
    hasInks |= numbersNamed(block->pointArrays, "JPEGImage", 4) != nullptr;
  }
  if (readsValues && hasInks) {
    throw InputError("The JPEG file is in CMYK, whose inks ParaView's reader takes for colours and "
                     "opacity. Save it as RGB, or as a PNG.");
  }
}

/// A closed surface's values are no density, so they must not be refused as one.
bool MediumInput::enclosesASolidBesideNegativeValues() const {
  bool hasNegatives = false;
  for (const Data* block : dataSetsOf(request_.input)) {
    const std::optional<DensityArray> scalars =
        cellDimensionOf(*block) == 2 ? activeScalarsOf(*block) : std::nullopt;
    for (Id row = 0; scalars && row < scalars->values->rows; ++row) {
      hasNegatives |= (*scalars->values)(row) < 0;
    }
  }
  if (request_.DomainMode != DomainModes::Shape || request_.density.namesAnArray() ||
      !execution_.ranks().isTrueOnAny(hasNegatives)) {
    return false;
  }
  Warnings later;
  const InputMesh mesh(request_.input, "the input", nullptr, later, execution_);
  const Frame frame =
      uncutDomainOfPoints(outlineOf(mesh, execution_.ranks()), true, "the input").frame;
  return mesh.dimension == 2 && frame.dimension() == 3 &&
         MeshShape(mesh, "the input", frame, later, execution_).solid<3>().has_value();
}

void MediumInput::prepareShape() {
  const std::optional<ImageGeometry> grid =
      inputs_.image ? std::optional(ImageGeometry(inputs_.image->whole)) : std::nullopt;
  const DomainModes mode = request_.DomainMode;
  const bool takesSkinOfImage = grid && grid->flatAxis < 0 && mode == DomainModes::Surface;
  isMeshOfDomain_ =
      inputs_.domain != nullptr && (grid ? mode == DomainModes::Shape : !inputs_.isMesh);
  if (grid && !isMeshOfDomain_ && !takesSkinOfImage) {
    uncut_ = uncutDomainOf(inputs_, request_, true);
    return;
  }
  if (!grid && !inputs_.isMesh && !isMeshOfDomain_) {
    throw InputError("The input is only points or a table, which have no shape. Give the shape as "
                     "`Domain`, or set `DomainMode` to Shape for their box.");
  }
  const char* name = isMeshOfDomain_ ? "`Domain`" : "the input";
  mesh_.emplace(isMeshOfDomain_ ? request_.domainInput : request_.input, name,
                isMeshOfDomain_ || points_ || enclosesASolidBesideNegativeValues()
                    ? nullptr
                    : &request_.density,
                warnings_, execution_);
  std::vector<Point> outline = outlineOf(*mesh_, execution_.ranks());
  if (outline.empty()) {
    throw InputError(
        "There are no lines, 2D cells or 3D cells in ", name,
        ", so it has no shape. To use the convex hull of its points, set `DomainMode` to Input.");
  }
  if (mode == DomainModes::Surface && mesh_->dimension == 3 && request_.density.areTotals &&
      !mesh_->densityTitle.empty()) {
    throw InputError("`ValuesAreTotals` is on, but the totals of 3D cells say nothing of their "
                     "skin. Turn it off, or set `DomainMode` to Shape.");
  }
  if (grid && isMeshOfDomain_ && !overlaps(outline, *grid)) {
    throw noOverlapError();
  }
  if (takesSkinOfImage) {
    image_.reset();
  }
  uncut_ = grid && isMeshOfDomain_
               ? uncutDomainOnImage(std::move(outline), *grid)
               : uncutDomainOfPoints(std::move(outline), mesh_->dimension < 3, name);
}

template <int D>
std::unique_ptr<OutputMedium<D>> MediumInput::read() const {
  InputDensity<D> density(image_, mesh_, points_, request_.density, frame(), warnings_, execution_);
  std::unique_ptr<OutputMedium<D>> medium;
  if (request_.isShaped()) {
    medium = readShapedMedium<D>({request_, inputs_, mesh_, isMeshOfDomain_, *uncut_}, density,
                                 warnings_, execution_);
  } else {
    // With no mass there is no hull, and the error about the mass says more.
    const std::optional<Domain<D>> hull =
        request_.DomainMode == DomainModes::DensityHull ? density.hull(execution_) : std::nullopt;
    medium = mediumOfConvex<D>(density.on(readDomain<D>(request_, inputs_.domain.get(), *uncut_,
                                                        hull, warnings_, execution_),
                                          {}, execution_),
                               execution_);
  }
  if (medium->levels().empty()) {
    throw noMassError(mesh_ && !image_ ? mesh_->densityTitle : density.title,
                      request_.density.invert);
  }
  return medium;
}

template std::unique_ptr<OutputMedium<2>> MediumInput::read() const;
template std::unique_ptr<OutputMedium<3>> MediumInput::read() const;

} // namespace powercells
