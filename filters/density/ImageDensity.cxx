#include "density/ImageDensity.h"

#include "density/CellIntegrator.h"
#include "density/ImageCoarsening.h"
#include "density/ImageIntegration.h"

#include <algorithm>

namespace powercells {

template <int D>
ImageDensity<D>::ImageDensity(Image<D> image, const Domain<D>& domain, const Execution& execution)
    : Density<D>(domain), rows_(std::move(image), execution),
      largestValue_(rows_.image().largestValue(execution)),
      sampler_(rows_.image(), this->domain(), massOfDomain(execution), execution) {}

template <int D>
void ImageDensity<D>::integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                                const Execution& execution) const {
  integrateImage(rows_, largestValue_, diagram, moments, execution);
}

template <int D>
FaceIntegrals<D> ImageDensity<D>::integrateFaces(const PowerDiagram<D>& diagram,
                                                 const FaceOptions& options,
                                                 const Execution& execution) const {
  std::vector<CellIntegrator<D>> integrators(execution.threads(), {diagram, rows_});
  const auto integrator = [&](int worker, const CellFaces<D>& faces, const Face& face) {
    return integrators[worker].overFace(faces, face);
  };
  return integrateOverFaces<D>(diagram, options, integrator, execution);
}

/// In 2D the faces are cheap at any resolution. A smaller factor would gain too little for its
/// memory.
template <int D>
std::unique_ptr<Density<D>> ImageDensity<D>::coarsened(int cellCount,
                                                       const Execution& execution) const {
  constexpr double voxelsAcrossACell = 12;
  const Image<D>& image = rows_.image();
  double filled = 0;
  for (const DensityLevel& level : levels()) {
    filled += level.volume / image.spacing.prod();
  }
  const double factor = std::cbrt(filled / cellCount) / voxelsAcrossACell;
  if (D == 2 || factor < 2.5) {
    return nullptr;
  }
  auto coarse = std::make_unique<ImageDensity>(averagedDown(image, factor, execution),
                                               this->domain(), execution);
  return coarse->levels().empty() ? nullptr : std::move(coarse);
}

template <int D>
void ImageDensity<D>::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  const Image<D>& image = rows_.image();
  for (int axis = 0; axis < D; ++axis) {
    fingerprint.add(image.origin[axis], image.spacing[axis], image.voxels[axis]);
  }
  fingerprint.addAll(image.values, execution);
}

template <int D>
double ImageDensity<D>::massOfDomain(const Execution& execution) const {
  PowerDiagram<D> whole(this->domain().withoutPeriodicity());
  whole.build({{this->domain().bounds().center(), 0}}, execution);
  DiagramMoments<D> moments;
  integrateImage(rows_, largestValue_, whole, moments, execution);
  return moments.cells[0].mass;
}

template <int D>
std::optional<Domain<D>> hullOfSupport(const Image<D>& image, const Execution& execution) {
  // In grid units the corners are integers, so those in one plane give one wall.
  std::vector<Vector<D>> corners;
  std::vector<double> means;
  const auto isPositive = [](double mean) { return mean > 0; };
  for (int row = 0; row < image.voxels.template tail<D - 1>().prod(); ++row) {
    execution.checkpoint();
    const GridIndex<D> first = rowStart<D>(row, image.voxels);
    image.voxelMeans(first, means);
    Box<D> run(first.template cast<double>(), (first.array() + 1).matrix().template cast<double>());
    run.min()[0] =
        static_cast<double>(std::find_if(means.begin(), means.end(), isPositive) - means.begin());
    run.max()[0] =
        static_cast<double>(means.rend() - std::find_if(means.rbegin(), means.rend(), isPositive));
    for (int corner = 0; corner < 1 << D && !run.isEmpty(); ++corner) {
      corners.push_back(run.corner(static_cast<typename Box<D>::CornerType>(corner)));
    }
  }
  const std::optional<Domain<D>> hull = Domain<D>::hullOf(corners, execution);
  return hull ? hull->stretched(image.origin, image.spacing, execution) : std::nullopt;
}

template class ImageDensity<2>;
template class ImageDensity<3>;
template std::optional<Domain<2>> hullOfSupport(const Image<2>&, const Execution&);
template std::optional<Domain<3>> hullOfSupport(const Image<3>&, const Execution&);

} // namespace powercells
