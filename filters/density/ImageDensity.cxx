#include "density/ImageDensity.h"

#include "density/CellIntegrator.h"
#include "density/ImageIntegration.h"
#include "density/RegionIntegrator.h"

#include <algorithm>

namespace powercells {
namespace {

/// The corners of the first and last voxel with mass in each row, in the whole image's grid units.
template <int D>
void addEndsOfRows(const Image<D>& piece, std::vector<Vector<D>>& corners,
                   const Execution& execution) {
  std::vector<double> means;
  const auto isPositive = [](double mean) { return mean > 0; };
  for (int row = 0; row < piece.voxelRowCount(); ++row) {
    execution.checkpoint();
    const GridIndex<D> first = rowStart<D>(row, piece.voxels);
    piece.voxelMeans(first, means);
    Box<D> run(first.template cast<double>(), (first.array() + 1).matrix().template cast<double>());
    run.min()[0] =
        static_cast<double>(std::find_if(means.begin(), means.end(), isPositive) - means.begin());
    run.max()[0] =
        static_cast<double>(means.rend() - std::find_if(means.rbegin(), means.rend(), isPositive));
    for (int corner = 0; corner < 1 << D && !run.isEmpty(); ++corner) {
      corners.push_back(run.corner(static_cast<typename Box<D>::CornerType>(corner)) +
                        piece.start.template cast<double>());
    }
  }
}

} // namespace

template <int D>
ImageDensity<D>::ImageDensity(Mosaic<D> image, const Domain<D>& domain, const Execution& execution)
    : Density<D>(domain), grid_(std::move(image.grid)) {
  // A process without a piece still needs the shapes of the cells.
  if (image.pieces.empty()) {
    Image<D>& blank =
        image.pieces.emplace_back(grid_.part(GridIndex<D>::Zero(), GridIndex<D>::Ones()));
    blank.values.assign(blank.samples().prod(), 0);
  }
  std::vector<const Image<D>*> images;
  pieces_.reserve(image.pieces.size());
  for (Image<D>& piece : image.pieces) {
    const double largest = piece.largestValue(execution);
    pieces_.push_back({RowSums<D>(std::move(piece), execution), largest});
    images.push_back(&pieces_.back().rows.image());
  }
  sampler_ = std::make_unique<ImageSampler<D>>(grid_, images, this->domain(),
                                               massOfDomain(execution), execution);
}

template <int D>
void ImageDensity<D>::integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                                const Execution& execution) const {
  integrateImage(pieces_[0].rows, pieces_[0].largestValue, this->domain(), diagram, moments,
                 execution);
  if (pieces_.size() == 1 && execution.ranks().size() == 1) {
    return;
  }
  // A column for each cell, and one for the noise.
  const int cellCount = count(moments.cells);
  Eigen::Matrix<double, D + 2, Eigen::Dynamic> sums = Eigen::MatrixXd::Zero(D + 2, cellCount + 1);
  DiagramMoments<D> part = moments;
  for (const Piece& piece : pieces_) {
    if (&piece != pieces_.data()) {
      integrateImage(piece.rows, piece.largestValue, this->domain(), diagram, part, execution);
    }
    for (int i = 0; i < cellCount; ++i) {
      const Moments<D> own = part.cells[i].moments();
      sums.col(i) += (Vector<D + 2>() << own.first, own.mass, own.second).finished();
    }
    sums(0, cellCount) += part.transportNoise;
  }
  execution.ranks().sum(sums);
  moments.transportNoise = sums(0, cellCount);
  for (int i = 0; i < cellCount; ++i) {
    if (sums(D, i) > 0) {
      CellMoments<D>& cell = moments.cells[i];
      cell.mass = sums(D, i);
      cell.toCentroid = sums.col(i).template head<D>() / cell.mass;
      cell.transport = sums(D + 1, i);
    }
  }
}

template <int D>
FaceIntegrals<D> ImageDensity<D>::integrateFaces(const PowerDiagram<D>& diagram,
                                                 const FaceOptions& options,
                                                 const Execution& execution) const {
  std::vector<std::vector<CellIntegrator<D>>> integrators(execution.threads());
  for (std::vector<CellIntegrator<D>>& own : integrators) {
    for (const Piece& piece : pieces_) {
      own.emplace_back(diagram, this->domain(), piece.rows);
    }
  }
  const auto overPieces = [&](int worker, const CellFaces<D>& faces, const Face& face) {
    FaceMoments<D> sum = FaceMoments<D>::Zero();
    for (CellIntegrator<D>& integrator : integrators[worker]) {
      sum += integrator.overFace(faces, face);
    }
    return sum;
  };
  FaceIntegrals<D> integrals = integrateOverFaces<D>(diagram, options, overPieces, execution);
  execution.ranks().sum(integrals.masses);
  sumOverRanks<D>(integrals.moments, execution.ranks());
  return integrals;
}

template <int D>
std::vector<Moments<D>> ImageDensity<D>::integrateInside(const Regions<D>& regions,
                                                         const Execution& execution) const {
  std::vector<RegionIntegrator<D>> integrators(execution.threads(),
                                               RegionIntegrator<D>(this->domain()));
  const auto overPieces = [&](int worker, const Region<D>& region) {
    Moments<D> sum;
    for (const Piece& piece : pieces_) {
      sum += integrators[worker].inside(region, piece.rows, piece.largestValue);
    }
    return sum;
  };
  std::vector<Moments<D>> moments = regions.measured(overPieces, execution);
  sumOverRanks(moments, execution.ranks());
  return moments;
}

template <int D>
std::vector<FaceMoments<D>> ImageDensity<D>::integrateAlong(const Regions<D>& regions,
                                                            const Execution& execution) const {
  std::vector<RegionIntegrator<D>> integrators(execution.threads(),
                                               RegionIntegrator<D>(this->domain()));
  const auto overPieces = [&](int worker, const Region<D>& region) {
    FaceMoments<D> sum = FaceMoments<D>::Zero();
    for (const Piece& piece : pieces_) {
      sum += integrators[worker].along(region, piece.rows.image());
    }
    return sum;
  };
  std::vector<FaceMoments<D>> moments = regions.measured(overPieces, execution);
  sumOverRanks<D>(moments, execution.ranks());
  return moments;
}

template <int D>
std::vector<const Image<D>*> ImageDensity<D>::images() const {
  std::vector<const Image<D>*> all{&grid_};
  for (const Piece& piece : pieces_) {
    all.push_back(&piece.rows.image());
  }
  return all;
}

template <int D>
void ImageDensity<D>::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  for (const Piece& piece : pieces_) {
    const Image<D>& image = piece.rows.image();
    for (int axis = 0; axis < D; ++axis) {
      fingerprint.add(image.origin[axis], image.spacing[axis], image.voxels[axis]);
    }
    fingerprint.addEach(
        count(image.values), [&](Fingerprint& item, int k) { item.add(image.values[k]); },
        execution);
  }
}

template <int D>
double ImageDensity<D>::massOfDomain(const Execution& execution) const {
  PowerDiagram<D> whole(this->domain().withoutPeriodicity());
  // Slabs share a volume's work among the threads, and their faces along the rows take no flux.
  const int slabs = D == 3 ? 1 + std::min(grid_.voxels[D - 1] / 32, 31) : 1;
  const Box<D>& bounds = this->domain().bounds();
  Generators<D> generators(slabs, {bounds.center(), 0});
  for (int k = 0; k < slabs; ++k) {
    generators[k].position[D - 1] += bounds.sizes()[D - 1] * ((k + 0.5) / slabs - 0.5);
  }
  whole.build(generators, execution);
  DiagramMoments<D> moments;
  integrate(whole, moments, execution);
  return execution.sum(slabs, slabs, [&](int k) { return moments.cells[k].mass; });
}

template <int D>
std::optional<Domain<D>> hullOfSupport(const Mosaic<D>& image, const Execution& execution) {
  // In grid units the corners are integers, so those in one plane give one wall.
  std::vector<Vector<D>> corners;
  for (const Image<D>& piece : image.pieces) {
    addEndsOfRows(piece, corners, execution);
  }
  const std::optional<Domain<D>> hull =
      Domain<D>::hullOf(execution.ranks().gather(std::move(corners)), execution);
  return hull ? hull->stretched(image.grid.origin, image.grid.spacing, execution) : std::nullopt;
}

template class ImageDensity<2>;
template class ImageDensity<3>;
POWERCELLS_INSTANTIATE(hullOfSupport);

} // namespace powercells
