#include "density/ImageDensity.h"

#include "Cases.h"
#include "HalfPlanes.h"
#include "density/Polygon.h"
#include "density/UniformDensity.h"

namespace powercells::testing {
namespace {

template <typename T>
class Images : public ::testing::Test {};
TYPED_TEST_SUITE(Images, Dimensions);

/// On the unit box or askew to it; smooth, mostly zero, or over many orders of magnitude.
template <int D>
Image<D> anyImage(Random& random, int shortestRow = 1) {
  Image<D> image;
  image.isPointData = below(2, random) == 0;
  for (int axis = 0; axis < D; ++axis) {
    image.voxels[axis] = axis == 0 ? shortestRow + below(20, random) : 1 + below(4, random);
  }
  image.spacing = image.voxels.template cast<double>().cwiseInverse();
  if (below(2, random) == 0) {
    image.origin = 0.6 * anyPoint<D>(random).array() - 0.3;
    image.spacing *= 0.7 + random.uniform();
  }
  const int kind = below(3, random);
  image.values.resize(image.samples().prod());
  for (double& value : image.values) {
    const double u = random.uniform();
    value = kind == 0 ? u : kind == 1 ? std::max(0.0, 5 * u - 4) : std::pow(1e-12, u);
  }
  return image;
}

template <int D>
double valueIn(const Image<D>& image, const GridIndex<D>& voxel, const Vector<D>& point) {
  const Vector<D> within = image.toGrid(point) - voxel.template cast<double>();
  double value = 0;
  for (int corner = 0; corner < (image.isPointData ? 1 << D : 1); ++corner) {
    const GridIndex<D> step = Eigen::Vector3i(corner & 1, corner >> 1 & 1, corner >> 2).head<D>();
    const double share = (step.array() == 1).select(within, 1 - within.array()).prod();
    value +=
        (image.isPointData ? share : 1) * image.row(image.rowAt(voxel + step))[voxel[0] + step[0]];
  }
  return value;
}

/// Clips the cell to every voxel of every period.
template <int D>
Moments<D> byClipping(const Image<D>& image, const Domain<D>& domain, const ConvexBody<D>& cell,
                      const Vector<D>& about) {
  Moments<D> total;
  forEachPeriod(domain, [&](const Vector<D>& offset) {
    ConvexBody<D> inPeriod = cell;
    inPeriod.clipTo(domain.bounds().translated(offset));
    for (int code = 0; code < image.voxels.prod() && !inPeriod.isEmpty(); ++code) {
      GridIndex<D> voxel = rowStart<D>(code / image.voxels[0], image.voxels);
      voxel[0] = code % image.voxels[0];
      const Vector<D> lower = image.fromGrid(voxel.template cast<double>()) + offset;
      ConvexBody<D> piece = inPeriod;
      piece.clipTo({lower, lower + image.spacing});
      total += piece.moments(
          about, [&](const Vector<D>& x) { return valueIn<D>(image, voxel, x - offset); });
    }
  });
  return total;
}

template <int D>
void compareWithClipping(const Image<D>& image, const Domain<D>& domain,
                         const Generators<D>& generators) {
  PowerDiagram<D> diagram(domain);
  diagram.build(generators, Execution());
  DiagramMoments<D> moments;
  ImageDensity<D>(image, domain, Execution()).integrate(diagram, moments, Execution(0));
  for (int i = 0; i < count(generators); ++i) {
    const Moments<D> expected = byClipping(image, domain, halfPlaneCell(domain, generators, i),
                                           domain.wrap(generators[i].position));
    const CellMoments<D>& cell = moments.cells[i];
    const double slack = 1e-9 * expected.mass + 1e-14;
    ASSERT_NEAR(cell.mass, expected.mass, slack);
    ASSERT_NEAR(cell.transport, expected.second, slack);
    ASSERT_LE((cell.mass * cell.toCentroid - expected.first).norm(), slack);
    ASSERT_TRUE(expected.mass > 0 || cell.mass == 0);
  }
}

TYPED_TEST(Images, MomentsAgreeWithClippingEveryVoxel) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 400 : 100) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain = anyDomain<D>(random);
    const Image<D> image = anyImage<D>(random);
    const Generators<D> generators = trial % 2 == 0
                                         ? anyGenerators<D>(1 + below(20, random), 0.05, random)
                                         : tiedGenerators<D>(12, 4, random);
    compareWithClipping(image, domain, generators);
  }
}

/// Cells that are narrow and far along a row start their sums at a later section.
TYPED_TEST(Images, MomentsAgreeInRowsOfSeveralSections) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 12 : 4) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    Generators<D> generators = anyGenerators<D>(40, 0, random);
    for (Generator<D>& generator : generators) {
      generator.position.tail(D - 1) *= 1e-5;
    }
    compareWithClipping(anyImage<D>(random, 3 * RowSums<D>::sectionLength - 10),
                        Domain<D>(unitBox<D>(), {trial % 2 == 0}), generators);
  }
}

TEST(Polygon, AWarpedFaceInTheCuttingPlaneIsSplitWithoutOverlap) {
  Polygon<3> saddle;
  saddle.reset(4);
  for (const Vector<3>& corner : {Vector<3>(1e-16, 0, 0), Vector<3>(-1e-16, 1, 0),
                                  Vector<3>(1e-16, 1, 1), Vector<3>(-2e-16, 0, 1)}) {
    saddle.add(corner);
  }
  std::array<Polygon<3>, 2> parts;
  saddle.split(0, 0, parts[0], parts[1]);
  double area = 0;
  for (const Polygon<3>& part : parts) {
    for (int k = 0, last = part.size() - 1; k < part.size(); last = k++) {
      area += (part[last][1] * part[k][2] - part[last][2] * part[k][1]) / 2;
    }
  }
  EXPECT_NEAR(area, 1, 1e-15);
}

TYPED_TEST(Images, PointsAreDrawnInsideTheDomainWhereThereIsMass) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 50; ++trial) {
    Random random(trial);
    const Domain<D> domain = anyDomain<D>(random);
    const Image<D> image = anyImage<D>(random);
    const ImageDensity<D> density(image, domain, Execution());
    if (density.levels().empty()) {
      continue;
    }
    for (const Vector<D>& point : density.sample(50, 0.5, random, Execution())) {
      ASSERT_TRUE(domain.contains(point) && image.bounds().contains(point));
      ASSERT_GT(valueIn<D>(image, image.toGrid(point).template cast<int>(), point), 0);
    }
  }
}

TYPED_TEST(Images, UniformPointsHaveTheCentroidOfTheDomain) {
  constexpr int D = TypeParam::value;
  const UniformDensity<D> corner(
      *Domain<D>(unitBox<D>()).cutBy({{Vector<D>::Ones(), 1}}, Execution()));
  Vector<D> mean = Vector<D>::Zero();
  for (const Vector<D>& point : corner.sample(40000, 0, Random(0), Execution())) {
    mean += point / 40000;
  }
  EXPECT_LT((mean.array() - 1.0 / (D + 1)).abs().maxCoeff(), 0.005);
}

} // namespace
} // namespace powercells::testing
