#include "density/RegionIntegrator.h"

#include "density/ImageCrop.h"

namespace powercells {

template <int D>
void RegionIntegrator<D>::load(const Facet<D>& facet, const Image<D>& image,
                               const Vector<D>& shift) {
  polygon_.reset(D);
  for (const Vector<D>& corner : facet) {
    polygon_.add(image.toGrid(corner + shift));
  }
}

template <int D>
FluxSum<D> RegionIntegrator<D>::fluxOutOf(const Region<D>& region, const RowSums<D>& rows,
                                          int firstSection) {
  const Image<D>& image = rows.image();
  const Box<D> window(image.toGrid(domain_.bounds().min()), image.toGrid(domain_.bounds().max()));
  FluxSum<D> sum;
  for (const Facet<D>& facet : region.facets) {
    load(facet, image, Vector<D>::Zero());
    sum.add(fluxThrough(polygon_, rows, firstSection, window, image.toGrid(region.about), sweep_));
  }
  return sum;
}

template <int D>
Moments<D> RegionIntegrator<D>::inside(const Region<D>& region, const RowSums<D>& rows,
                                       double largestValue) {
  const Image<D>& image = rows.image();
  const Box<D> bounds = region.bounds();
  const Box<D> overlap = bounds.intersection(image.bounds());
  if (region.facets.empty() || !(overlap.sizes().minCoeff() > 0)) {
    return {};
  }
  const int firstSection = static_cast<int>(std::max(image.toGrid(overlap.min())[0] - 1, 0.0)) /
                           RowSums<D>::sectionLength;
  if (const FluxSum<D> sum = fluxOutOf(region, rows, firstSection);
      !sum.isSwamped(bounds.volume(), largestValue)) {
    return sum.moments;
  }
  Image<D> crop = cropToCell<D>(image, overlap, {});
  const double densest = crop.largestValue(alone_);
  const Moments<D> moments = densest > 0
                                 ? fluxOutOf(region, RowSums<D>(std::move(crop), alone_), 0).moments
                                 : Moments<D>();
  // A facet that lies along the edge of the mass takes in a film of it by rounding alone.
  const double film = domain_.resolution() / 16 * bounds.volume() / bounds.sizes().minCoeff();
  return moments.mass > densest * film ? moments : Moments<D>();
}

template <int D>
FaceMoments<D> RegionIntegrator<D>::along(const Region<D>& region, const Image<D>& image) {
  // Where the density jumps, that on the inside counts.
  const Vector<D> shift = -domain_.resolution() / 2 * region.areaVector().normalized();
  return sumAlong(region, [&](const Facet<D>& facet) {
    load(facet, image, shift);
    return momentsAlong(polygon_, image, domain_, image.toGrid(region.about + shift), sweep_);
  });
}

template class RegionIntegrator<2>;
template class RegionIntegrator<3>;

} // namespace powercells
