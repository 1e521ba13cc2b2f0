#include "medium/curved/CurvedMedium.h"

#include "Cases.h"
#include "Densities.h"
#include "curved/Power.h"
#include "curved/plane/PlaneDiagram.h"
#include "density/UniformDensity.h"
#include "medium/Tessellation.h"
#include "medium/convex/ConvexMedium.h"

#include <gtest/gtest.h>

namespace powercells::testing {
namespace {

template <int D>
State<D> measuredIn(const OutputMedium<D>& medium, const Generators<D>& generators) {
  State<D> state(generators);
  medium.newFinder()->measure(state, Execution());
  return state;
}

template <int D>
void expectCurvesToAgreeWithTheLifting(int trials, double tolerance) {
  for (int trial = 0; trial < trials * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const auto flat = std::make_shared<ConvexMedium<D>>(anyDensity<D>(0.2, random));
    if (flat->levels().empty() || (flat->domain().isTile() && !flat->domain().isBox())) {
      continue;
    }
    const Generators<D> generators = generatorsFor<D>(trial, 12, random);
    const State<D> expected = measuredIn(*flat, generators);
    const State<D> found =
        measuredIn(*curvedMedium<D>(flat, {Metric(), tolerance}, Execution()), generators);
    const double error = tolerance * flat->totalMass();
    for (int i = 0; i < found.size(); ++i) {
      EXPECT_NEAR(found.cell(i).volume, expected.cell(i).volume, tolerance);
      EXPECT_NEAR(found.cell(i).mass, expected.cell(i).mass, error);
      EXPECT_NEAR(found.cell(i).transport, expected.cell(i).transport, error);
      EXPECT_LE((found.cell(i).moments().first - expected.cell(i).moments().first).norm(), error);
    }
  }
}

TEST(CurvedMedium, AgreesWithTheLiftingIn2D) {
  expectCurvesToAgreeWithTheLifting<2>(300, 1e-8);
}

TEST(CurvedMedium, AgreesWithTheLiftingIn3D) {
  expectCurvesToAgreeWithTheLifting<3>(30, 1e-3);
}

/// The slope by a weight is that of the mass, and by a place that of the transport.
template <int D>
void expectCurvedSlopes(const Metric& metric, const Box<D>& box, double error) {
  Random random(3);
  const auto medium = curvedMedium<D>(
      std::make_shared<ConvexMedium<D>>(std::make_unique<UniformDensity<D>>(Domain<D>(box))),
      {metric, D == 2 ? 1e-11 : 1e-4}, Execution());
  const double size = metric.unit() * box.sizes()[1];
  Generators<D> generators = anyGenerators<D>(5, metric.costOf(size / 8), random);
  for (Generator<D>& generator : generators) {
    generator.position = box.min() + generator.position.cwiseProduct(box.sizes());
  }
  generators[0].weight = metric.costOf(size / 8);
  State<D> state(generators);
  const auto finder = medium->newFinder();
  finder->measure(state, Execution());
  const FaceIntegrals<D> faces = finder->integrateFaces({}, Execution());
  double conductance = 0;
  for (int k = 0; k < count(faces.faces); ++k) {
    conductance += faces.faces[k].generator == 0 ? faces.masses[k] / faces.slopeOf(k) : 0;
  }
  const double lift = error * metric.costOf(size / 8);
  generators[0].weight += lift;
  EXPECT_NEAR((measuredIn(*medium, generators).cell(0).mass - state.cell(0).mass) / lift /
                  conductance,
              1, 10 * error);

  const Vector<D> step = 1e-5 * size * state.pullOn(0).normalized();
  const double fall =
      finder->transportAfter(state, 0, -step) - finder->transportAfter(state, 0, step);
  EXPECT_NEAR(fall / (4 * state.pullOn(0).dot(step)), 1, 10 * error);
}

TEST(CurvedMedium, HasTheSlopesOfFiniteDifferences) {
  for (const double exponent : {1.0, 1.7, 5.0}) {
    SCOPED_TRACE(exponent);
    expectCurvedSlopes<2>(Metric(exponent), unitBox<2>(), 1e-4);
    expectCurvedSlopes<2>(Metric(exponent, Graticule()), {Vector<2>(-180, -90), Vector<2>(180, 90)},
                          1e-4);
    expectCurvedSlopes<3>(Metric(exponent), unitBox<3>(), 1e-2);
  }
}

TEST(CurvedMedium, DrawsTiedCellsThatFillTheBox) {
  for (int trial = 0; trial < 400 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Metric metric(trial % 2 == 0 ? 1 : 3,
                        trial % 4 < 2 ? std::nullopt : std::optional(Graticule()));
    const auto flat = std::make_shared<ConvexMedium<2>>(
        std::make_unique<UniformDensity<2>>(Domain<2>(unitBox<2>())));
    const PieceMesh<2> triangles = curvedMedium<2>(flat, {metric, 1e-8}, Execution())
                                       ->tessellate(State<2>(tiedGenerators<2>(9, 4, random)),
                                                    {OutputType::Simplices, false}, Execution())
                                       .pieces.value_or(PieceMesh<2>());
    double area = 0;
    for (int k = 0; k < triangles.size(); ++k) {
      triangles.forEachSimplexOf<3>(
          k, [&](const Corners<2, 3>& corners) { area += std::abs(measureOf<2, 3>(corners)); });
    }
    EXPECT_NEAR(area, 1, 1e-8);
  }
}

/// Each cell is cut from the box by every other site.
TEST(StarTracer, FindsTheCellsThatCuttingFinds) {
  int traced = 0;
  int all = 0;
  for (int trial = 0; trial < 150 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const TabulatedMetric metric{Metric(std::array{1.0, 1.3, 2.0, 2.7, 4.0, 8.0}[trial % 6])};
    const CurvedProblem<2> problem{
        metric, Domain<2>(unitBox<2>()), nullptr, std::make_shared<Raster<2>>(), 1e-11, nullptr};
    const int size = 2 + below(40, random);
    const double heaviest = metric.costOf(0.6 / std::sqrt(size)) * std::pow(random.uniform(), 3);
    const SiteTree<2> sites(metric, problem.domain.tile(), anyGenerators<2>(size, heaviest, random),
                            Execution());
    const auto siteOf = [&](int i) {
      const Copy<2> copy{i, Shift<2>::Zero()};
      return BorderSite{copy, sites.spotOf(copy), sites[i].weight};
    };
    StarTracer tracer(problem, sites);
    ContourClipper clipper(problem);
    for (int i = 0; i < size; ++i, ++all) {
      clipper.start(unitBox<2>(), nullptr);
      for (int other = 1; other < size; ++other) {
        clipper.cutBy({metric, siteOf(i), siteOf((i + other) % size), problem.resolution()});
      }
      const CurvedCell<2> cut(clipper.contour(), problem);
      if (const std::optional<Contour> contour = tracer.contourOf(i, unitBox<2>())) {
        ++traced;
        EXPECT_NEAR(CurvedCell<2>(*contour, problem).volume(), cut.volume(), 1e-11);
      }
      const Box<2> bounds = tracer.boundsWithin(unitBox<2>());
      for (const Vector<2>& corner : cut.outposts()) {
        EXPECT_LT(bounds.exteriorDistance(corner), 1e-14);
      }
    }
  }
  EXPECT_GT(traced, all / 2);
}

TEST(Power, IsThatOfTheStandardLibrary) {
  Random random(0);
  for (const double exponent : {-1.5, -1.25, -1.0, 0.0, 0.25, 0.5, 1.37, 2.5, 3.0, 4.0}) {
    const Power power(exponent);
    for (int k = 0; k < 1000; ++k) {
      const double x = std::exp(20 * random.normal());
      EXPECT_NEAR(power(x) / std::pow(x, exponent), 1, 8 * epsilon);
      EXPECT_EQ(power.ofFour(Lanes(1, 2, x, 3))[2], power(x));
    }
  }
}

TEST(Arc, KeepsItsCurveWhenHalvedOrTakenOnBothSides) {
  Random random(0);
  Arc arc{
      decltype(Arc::coefficients)::NullaryExpr([&] { return random.uniform(); }), {}, {}, false, 0};
  arc.from = arc.at(-1);
  arc.to = arc.at(1);
  const std::array<Arc, 2> halves = arc.halves();
  EXPECT_EQ(halves[0].to, halves[1].from);
  for (const double t : {-1.0, -0.3, 0.8}) {
    for (const int side : {0, 1}) {
      EXPECT_LT((halves[side].at(t) - arc.at((t + 2 * side - 1) / 2)).norm(), 1e-14);
      const auto [place, velocity] = arc.placeAndVelocityAt(side == 0 ? t : -t);
      EXPECT_NEAR(arc.coordinateOnBothSides(1, t)[side][0][0], place.y(), 1e-14);
      EXPECT_NEAR(arc.coordinateOnBothSides(1, t)[side][1][0], velocity.y(), 1e-13);
    }
  }
}

} // namespace
} // namespace powercells::testing
