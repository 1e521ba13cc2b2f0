#include "fuzz/Invariants.h"

#include "HalfPlanes.h"
#include "density/ImageDensity.h"
#include "density/UniformDensity.h"
#include "diagram/Coincidence.h"
#include "diagram/Labeller.h"
#include "fuzz/Choices.h"
#include "medium/Tessellation.h"
#include "medium/convex/ConvexMedium.h"
#include "solver/search/Solver.h"
#include "solver/transport/MassFit.h"
#include "support/Error.h"

#include <map>
#include <numeric>

namespace powercells::testing {
namespace {

template <int D>
Domain<D> domainOf(Choices& choices) {
  const Box<D> box(Vector<D>::Zero(), Vector<D>::Ones());
  const int kind = choices.below(12);
  if (kind < 8) {
    Periodicity<D> periodic{};
    for (int axis = 0; axis < D; ++axis) {
      periodic[axis] = (kind >> axis & 1) != 0;
    }
    return Domain<D>(box, periodic);
  }
  std::vector<Wall<D>> walls;
  for (int k = 7; k < kind; ++k) {
    const Vector<D> normal = Vector<D>::NullaryExpr([&] { return choices.below(5) - 2; });
    if (!normal.isZero()) {
      walls.push_back({normal, normal.sum() / 2 + 0.25 * (1 + choices.below(3))});
    }
  }
  return *Domain<D>(box).cutBy(walls, Execution());
}

template <int D>
std::unique_ptr<Density<D>> densityOf(Choices& choices) {
  const Domain<D> domain = domainOf<D>(choices);
  const int kind = choices.below(4);
  if (kind < 2) {
    return std::make_unique<UniformDensity<D>>(domain);
  }
  Image<D> image;
  image.isPointData = kind == 3;
  image.voxels = GridIndex<D>::NullaryExpr([&] { return 1 + choices.below(D == 2 ? 4 : 3); });
  image.spacing = image.voxels.template cast<double>().cwiseInverse();
  image.values.resize(image.samples().prod());
  for (double& value : image.values) {
    value = std::array{0.0, 0.0, 1.0, 3.0, 1e-6}[choices.below(5)];
  }
  return std::make_unique<ImageDensity<D>>(image, domain, Execution());
}

/// On a coarse grid that reaches beyond the domain, so that ties abound.
template <int D>
Generators<D> generatorsOf(Choices& choices) {
  const int steps = 1 + choices.below(8);
  Generators<D> generators;
  do {
    const Vector<D> place = Vector<D>::NullaryExpr([&] { return choices.below(steps + 3) - 1; });
    generators.push_back(
        {place / steps, std::max(0, choices.below(8) - 3) / (1.0 * steps * steps)});
  } while (choices.areLeft() && count(generators) < 24);
  return generators;
}

bool isClosed(const CellMesh<3>::Cell& cell) {
  std::map<std::pair<int, int>, int> balance;
  for (const int* face = cell.faces; face < cell.points(); face += *face + 1) {
    for (int k = 0; k < *face; ++k) {
      const int from = face[1 + k];
      const int to = face[1 + (k + 1) % *face];
      balance[std::minmax(from, to)] += from < to ? 1 : -1;
    }
  }
  return std::all_of(balance.begin(), balance.end(), [](auto edge) { return edge.second == 0; });
}

template <int D>
void checkTiling(const OutputMedium<D>& medium, const Tessellation<D>& diagram) {
  double volume = 0;
  double mass = 0;
  for (const int i : diagram.own) {
    const CellMoments<D>& cell = diagram.state.cell(i);
    require(cell.mass >= 0 && cell.transport >= 0 && cell.toCentroid.allFinite(), "sane moments");
    volume += cell.volume;
    mass += cell.mass;
    if constexpr (D == 3) {
      require(isClosed(diagram.mesh.cellOf(i)), "closed cells");
    }
  }
  require(std::abs(volume - UniformDensity<D>(medium.domain()).totalMass()) < 1e-11, "the volume");
  require(std::abs(mass - medium.totalMass()) <= 1e-10 * mass + 1e-13, "the mass");
}

template <int D>
void checkDiagram(const OutputMedium<D>& medium, const Generators<D>& generators) {
  const Domain<D>& domain = medium.domain();
  const Tessellation<D> diagram =
      medium.tessellate(State<D>(generators), {OutputType::Faces, true}, Execution());
  checkTiling(medium, diagram);
  if (domain.isPeriodic()) {
    checkTiling(medium, medium.piecesInTheBox(diagram, OutputType::Cells, Execution()));
  }
  for (const int i : diagram.own) {
    const auto one = [](const Vector<D>& /*point*/) { return 1.0; };
    const double expected =
        halfPlaneCell(domain, diagram.state.generators, i).moments(Vector<D>::Zero(), one).mass;
    require(std::abs(diagram.state.cell(i).volume - expected) < 1e-9, "the half-planes' volume");
  }
  for (int k = 0; k < count(diagram.faces.faces); ++k) {
    const double mass = diagram.faces.masses[k];
    require(mass > -1e-12 && mass < 3 * diagram.faces.faces[k].area + 1e-10, "the faces' masses");
  }
}

template <int D>
void checkLabels(const Domain<D>& domain, const Generators<D>& generators) {
  Generators<3> seeds(generators.size(), {Vector<3>::Zero(), 0});
  Vector<3> periods = Vector<3>::Zero();
  for (int i = 0; i < count(seeds); ++i) {
    seeds[i].position.head<D>() = generators[i].position;
    seeds[i].weight = generators[i].weight;
  }
  std::copy(domain.periodic().begin(), domain.periodic().end(), periods.begin());
  std::vector<Label> ids(seeds.size());
  std::iota(ids.begin(), ids.end(), 0);
  std::vector<Label> labels(512);
  Labeller(seeds, ids, periods.asDiagonal())
      .label(PointGrid{Vector<3>::Zero(), Eigen::Matrix3d::Identity() / 8, {8, 8, 8}},
             labels.data(), Execution());
  for (int k = 0; k < count(labels); ++k) {
    const auto powerOf = [&](Label i) {
      Eigen::Array3d step =
          Eigen::Array3i(k % 8, k / 8 % 8, k / 64).cast<double>() / 8 - seeds[i].position.array();
      step -= periods.array() * step.rint();
      return step[0] * step[0] + step[1] * step[1] + step[2] * step[2] - seeds[i].weight;
    };
    const auto isLess = [&](Label a, Label b) { return powerOf(a) < powerOf(b); };
    require(labels[k] == *std::min_element(ids.begin(), ids.end(), isLess), "the least power");
  }
}

template <int D>
void checkDescent(const OutputMedium<D>& medium, const Generators<D>& seeds, int recipe) {
  const std::array shapes{Cost(), Cost::powerLaw(0), Cost::powerLaw(0.5), Cost::entropy()};
  SolverOptions options{static_cast<Method>(recipe / 4 % 3), 14, 1e-9};
  options.annealingRounds = recipe >= 60 ? 1 : 0;
  const Solution<D> solution =
      minimiseEnergy(medium, shapes[recipe % 4].withLambda(0.01), seeds, options, Execution());
  for (int row = 1; row < count(solution.history); ++row) {
    const double before = solution.history[row - 1].energy;
    require(solution.history[row].energy <= before + 1e-11 * std::abs(before) + 1e-14,
            "falling energy");
  }
  checkTiling(medium, medium.tessellate(solution.state, {}, Execution()));
}

template <int D>
void checkFit(const OutputMedium<D>& medium, const Generators<D>& seeds) {
  Eigen::VectorXd targets = Eigen::VectorXd::LinSpaced(count(seeds), 1, 7);
  targets *= medium.totalMass() / targets.sum();
  const Solution<D> solution =
      fitMasses(medium, Cost(), seeds, targets, {1e-5, 100, 0}, Execution());
  require(solution.converged, "the prescribed masses");
}

template <int D>
void checkProblem(Choices& choices) {
  const int recipe = choices.below(256);
  const ConvexMedium<D> medium(densityOf<D>(choices));
  Generators<D> generators = generatorsOf<D>(choices);
  const bool areDistinct = findCoincidences(medium.domain(), generators, Execution()).empty();
  if (medium.levels().empty()) {
    return;
  }
  if (recipe < 64) {
    checkDescent(medium, generators, recipe);
  } else if (recipe < 80 && areDistinct) {
    checkFit(medium, generators);
  } else if (recipe < 96) {
    checkLabels(medium.domain(), generators);
  } else {
    checkDiagram(medium, generators);
  }
}

/// Against the half-planes of all nearby copies, between the walls that do not repeat.
template <int D>
void checkTiltedProblem(Choices& choices) {
  const int recipe = choices.below(256);
  Eigen::Matrix<double, D, D> edges = Eigen::Matrix<double, D, D>::Identity();
  Periodicity<D> periodic{};
  for (int edge = 0; edge < D; ++edge) {
    periodic[edge] = choices.below(4) > 0;
    for (int axis = 0; axis < edge; ++axis) {
      edges(axis, edge) = choices.oneOf({0.5, -0.5, 0.0, 0.25, 1.0, 0.3, -1.0 / 3});
    }
  }
  const Domain<D> domain(Tile<D>(Vector<D>::Zero(), edges, periodic));
  const ConvexMedium<D> medium(std::make_unique<UniformDensity<D>>(domain));
  Generators<D> generators = generatorsOf<D>(choices);
  generators.resize(std::min(count(generators), D == 2 ? 24 : 8));
  if (!findCoincidences(domain, generators, Execution()).empty()) {
    return checkTiling(medium, medium.tessellate(State<D>(generators), {}, Execution()));
  }
  if (recipe < 80) {
    return recipe < 64 ? checkDescent(medium, generators, recipe) : checkFit(medium, generators);
  }
  const Tessellation<D> diagram =
      medium.tessellate(State<D>(generators), {OutputType::Faces, true}, Execution());
  checkTiling(medium, diagram);
  if (domain.isPeriodic()) {
    checkTiling(medium, medium.piecesInTheBox(diagram, OutputType::Cells, Execution()));
  }
  std::vector<Wall<D>> walls;
  Shift<D> reach = Shift<D>::Constant(3);
  for (int side = 0; side < 2 * D; ++side) {
    if (!periodic[side / 2]) {
      walls.push_back(domain.walls()[side]);
      reach[side / 2] = 0;
    }
  }
  const Domain<D> space = Domain<D>(Box<D>(Vector<D>::Constant(-9), Vector<D>::Constant(9)))
                              .cutBy(walls, Execution())
                              .value();
  Generators<D> copies = diagram.state.generators;
  ShiftRange<D>{-reach, reach}.forEach([&](const Shift<D>& shift) {
    for (int i = 0; i < diagram.state.size() && !shift.isZero(); ++i) {
      copies.push_back(
          {copies[i].position + edges * shift.template cast<double>(), copies[i].weight});
    }
  });
  const int i = diagram.own[recipe % diagram.own.size()];
  const auto one = [](const Vector<D>& /*point*/) { return 1.0; };
  require(std::abs(diagram.state.cell(i).volume -
                   halfPlaneCell(space, copies, i).moments(Vector<D>::Zero(), one).mass) < 1e-9,
          "the half-planes' volume");
}

} // namespace

void checkTilted(const std::uint8_t* bytes, std::size_t size) {
  Choices choices(bytes, size);
  choices.flip() ? checkTiltedProblem<3>(choices) : checkTiltedProblem<2>(choices);
}

void checkInvariants(const std::uint8_t* bytes, std::size_t size) {
  Choices choices(bytes, size);
  choices.below(2) == 0 ? checkProblem<2>(choices) : checkProblem<3>(choices);
}

} // namespace powercells::testing
