#include "Contestants.h"

#include "density/ImageDensity.h"
#include "density/UniformDensity.h"
#include "diagram/CellMesh.h"
#include "medium/convex/ConvexMedium.h"
#include "solver/descent/Accelerator.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/Solver.h"

using namespace powercells;

void profileCore(int seedCount, const double* seeds,
                 void (*report)(const char* phase, double seconds, double serialSeconds)) {
  const Execution execution(2);
  const auto measure = [&](const char* phase, const auto& work) {
    const auto before = execution.sharedTime();
    const Stopwatch stopwatch;
    work();
    const double seconds = stopwatch.seconds();
    const double shared = (execution.sharedTime() - before).count();
    report(phase, seconds + (execution.threads() - 1) * shared, seconds - shared);
  };
  const Box<3> box(Vector<3>::Zero(), Vector<3>::Ones());
  Generators<3> generators;
  for (const double* row = seeds; count(generators) < seedCount; row += 4) {
    generators.push_back({Vector<3>(row), row[3]});
  }
  const UniformDensity<3> uniform{Domain<3>(box)};
  {
    PowerDiagram<3> periodic(Domain<3>(box, {true, true, true}));
    measure("a periodic diagram", [&] { periodic.build(generators, execution); });
  }
  {
    PowerDiagram<3> diagram(uniform.domain());
    DiagramMoments<3> moments;
    measure("a diagram", [&] { diagram.build(generators, execution); });
    measure("uniform moments", [&] { uniform.integrate(diagram, moments, execution); });
    measure("the output's mesh", [&] { CellMesh<3>(diagram, execution); });

    Image<3> image;
    image.voxels.setConstant(256);
    image.spacing.setConstant(1.0 / 256);
    image.values.assign(image.voxels.prod(), 1);
    std::optional<ImageDensity<3>> density;
    measure("preparing an image",
            [&] { density.emplace(std::move(image), uniform.domain(), execution); });
    diagram.build({generators.begin(), generators.begin() + seedCount / 10}, execution);
    measure("an image's moments", [&] { density->integrate(diagram, moments, execution); });
  }
  generators.resize(seedCount / 5);
  const ConvexMedium<3> cube(std::make_unique<UniformDensity<3>>(uniform.domain()));
  const Cost shape = Cost::powerLaw(2.0 / 3);
  const Cost cost = shape.withLambda(idealLambda(cube, shape, count(generators)));
  State<3> state(generators);
  Evaluator<3> evaluator(cube, cost, Random(0), execution);
  evaluator.evaluate(state);
  Accelerator<3> accelerator(state, evaluator);
  Assessment now = assess(state, cost, execution);
  for (const char* phase : {"steps 1 to 10", "steps 11 to 20", "steps 21 to 30"}) {
    measure(phase, [&] {
      for (int step = 0; step < 10; ++step) {
        now = accelerator.step(now, 0);
      }
    });
  }

  const ConvexMedium<2> square(
      std::make_unique<UniformDensity<2>>(Domain<2>(Box<2>(Vector<2>::Zero(), Vector<2>::Ones()))));
  Generators<2> flat;
  for (const Generator<3>& generator : generators) {
    flat.push_back({generator.position.head<2>(), 0});
  }
  const Cost root = Cost::powerLaw(0.5);
  const Cost flatCost = root.withLambda(idealLambda(square, root, count(flat)));
  measure("a whole descent in 2D", [&] { minimiseEnergy(square, flatCost, flat, {}, execution); });
}
