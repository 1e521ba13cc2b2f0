#include "density/CellIntegrator.h"

#include "density/ImageCrop.h"

#include <algorithm>

namespace powercells {

template <int D>
void CellIntegrator<D>::loadFace(const CellFaces<D>& faces, const Face& face, const Image<D>& image,
                                 const Vector<D>& offset) {
  polygon_.reset(face.size);
  for (int k = 0; k < face.size; ++k) {
    polygon_.add(image.toGrid(faces.corner(face, k) - offset));
  }
}

template <int D>
Moments<D> CellIntegrator<D>::fluxOfLoadedFace(const RowSums<D>& rows, int firstSection,
                                               const Vector<D>& offset) {
  const Image<D>& image = rows.image();
  const Box<D>& bounds = domain_.bounds();
  return fluxThrough(polygon_, rows, firstSection,
                     {image.toGrid(bounds.min()), image.toGrid(bounds.max())},
                     image.toGrid(diagram_.positionOf(faces_.cell()) - offset), sweep_);
}

/// The row's start serves most cells that are wide, and lets them share all their faces.
template <int D>
int CellIntegrator<D>::firstSection() const {
  const Image<D>& image = rows_.image();
  const Box<D> bounds = faces_.bounds();
  const Box<D>& domain = domain_.bounds();
  const bool wraps = domain_.periodic()[0] &&
                     (bounds.min()[0] < domain.min()[0] || bounds.max()[0] > domain.max()[0]);
  if (bounds.isEmpty() || wraps || bounds.min()[0] - image.origin[0] < 24 * bounds.sizes()[0]) {
    return 0;
  }
  const double start = std::min<double>(image.toGrid(bounds.min())[0], image.voxels[0]) - 1;
  return static_cast<int>(std::max(start, 0.0)) / RowSums<D>::sectionLength;
}

template <int D>
FluxSum<D> CellIntegrator<D>::throughFace(const Face& face, int firstSection) {
  const Image<D>& image = rows_.image();
  const Box<D>& bounds = domain_.bounds();
  FluxSum<D> sum;
  domain_.tile().forEachCopyAt(faces_.boundsOf(face), [&](const Vector<D>& offset) {
    loadFace(faces_, face, image, offset);
    sum.add(fluxOfLoadedFace(rows_, firstSection, offset));
    if (offset[0] != 0) {
      // The field of the next period along x starts from nothing where that period does, so that
      // faces which do not reach it may leave it out.
      polygon_.flatten(image.toGrid(offset[0] > 0 ? bounds.min() : bounds.max())[0]);
      sum.add(fluxOfLoadedFace(rows_, firstSection, offset) * -1);
    }
  });
  return sum;
}

template <int D>
Wall<D> CellIntegrator<D>::planeOf(const Face& face) const {
  const Vector<D> normal = faces_.normalOf(face);
  return {normal, normal.dot(faces_.corner(face, 0))};
}

template <int D>
Moments<D> CellIntegrator<D>::inIsolation() {
  const Box<D> bounds = faces_.bounds();
  const Box<D> filled = domain_.bounds().intersection(rows_.image().bounds());
  Moments<D> moments;
  double densest = 0;
  domain_.tile().forEachCopyAt(bounds, [&](const Vector<D>& offset) {
    const Box<D> overlap = filled.intersection(bounds.translated(-offset));
    if (!(overlap.sizes().minCoeff() > 0)) {
      return;
    }
    std::vector<Wall<D>> planes;
    for (const Face& face : faces_) {
      planes.push_back(planeOf(face));
      planes.back().offset -= planes.back().normal.dot(offset);
    }
    Image<D> crop = cropToCell(rows_.image(), overlap, planes);
    const double largest = crop.largestValue(alone_);
    densest = std::max(densest, largest);
    if (largest > 0) {
      const RowSums<D> rows(std::move(crop), alone_);
      for (const Face& face : faces_) {
        loadFace(faces_, face, rows.image(), offset);
        moments += fluxOfLoadedFace(rows, 0, offset);
      }
    }
  });
  // A face that lies along the edge of the mass takes in a film of it by rounding alone.
  const double film = domain_.resolution() / 16 * bounds.volume() / bounds.sizes().minCoeff();
  return moments.mass > densest * film ? moments : Moments<D>();
}

template <int D>
FaceMoments<D> CellIntegrator<D>::overFace(const CellFaces<D>& faces, const Face& face) {
  const Image<D>& image = rows_.image();
  const Vector<D> slack = Vector<D>::Constant(domain_.resolution());
  const Box<D> bounds = faces.boundsOf(face);
  FaceMoments<D> moments = FaceMoments<D>::Zero();
  domain_.tile().forEachCopyAt(
      {bounds.min() + slack, bounds.max() - slack}, [&](const Vector<D>& offset) {
        loadFace(faces, face, image, offset);
        moments += momentsAlong(polygon_, image, domain_,
                                image.toGrid(diagram_.positionOf(faces.cell()) - offset), sweep_);
      });
  return moments;
}

template class CellIntegrator<2>;
template class CellIntegrator<3>;

} // namespace powercells
