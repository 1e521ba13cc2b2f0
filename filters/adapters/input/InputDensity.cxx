#include "adapters/input/InputDensity.h"

#include "density/ImageDensity.h"
#include "density/UniformDensity.h"
#include "density/mesh/MeshDensity.h"
#include "geometry/Ridges.h"

namespace powercells {

template <int D>
InputDensity<D>::InputDensity(const std::optional<DensitySource>& source,
                              const std::optional<InputMesh>& cells,
                              const DensitySettings& settings, const Frame& frame,
                              Warnings& warnings, const Execution& execution) {
  if (source) {
    image = readImage<D>(*source, settings, frame, warnings, execution);
    title = source->title;
  } else if (cells && cells->dimension == D && !cells->densityTitle.empty()) {
    mesh = cells->template densityIn<D>(frame);
    title = cells->densityTitle;
  }
}

template <int D>
std::optional<Domain<D>> InputDensity<D>::hull(const Execution& execution) const {
  if (!mesh) {
    return image ? hullOfSupport(*image, execution) : std::nullopt;
  }
  std::vector<bool> isUsed(mesh->points.size());
  std::vector<Vector<D>> points;
  for (const auto& simplex : mesh->simplices) {
    for (const int point : simplex) {
      if (!isUsed[point]) {
        isUsed[point] = true;
        points.push_back(mesh->points[point]);
      }
    }
  }
  points = execution.ranks().gather(std::move(points));
  mergeEqualPoints(points);
  return points.empty() ? std::nullopt : Domain<D>::hullOf(points, execution);
}

template <int D>
std::unique_ptr<Density<D>> InputDensity<D>::on(const Domain<D>& domain,
                                                const std::vector<Wall<D>>& limits,
                                                const Execution& execution) {
  if (image) {
    return std::make_unique<ImageDensity<D>>(std::move(*image), domain, execution);
  }
  if (mesh) {
    return std::make_unique<MeshDensity<D>>(std::move(*mesh), domain, limits, execution);
  }
  return std::make_unique<UniformDensity<D>>(domain);
}

template struct InputDensity<2>;
template struct InputDensity<3>;

} // namespace powercells
