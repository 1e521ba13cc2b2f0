#include "medium/balls/BallFinder.h"

#include "diagram/Revival.h"
#include "geometry/SimplexMesh.h"
#include "support/CompensatedSum.h"

namespace powercells {
namespace {

constexpr int ballsPerBlock = 512;

} // namespace

template <typename Body>
void BallFinder::forEachCell(const Body& body, const Execution& execution) const {
  std::vector<BallCell> ofWorkers(execution.threads(), BallCell(diagram_));
  execution.forEachBlock(diagram_.cellCount(), ballsPerBlock, [&](const Block& block) {
    BallCell& ball = ofWorkers[block.worker];
    for (int cell = block.begin; cell < block.end; ++cell) {
      const int i = diagram_.generatorOf(cell);
      ball.measure(cell, i < 0 ? 0 : squaredRadii_[i]);
      if (ball.moments().mass > 0) {
        body(block, cell, ball);
      }
    }
  });
}

void BallFinder::measure(State<3>& state, const Execution& execution) {
  diagram_.update(state.generators, state.seedIds, execution);
  measureCells(state, {}, execution);
}

void BallFinder::measureAfresh(State<3>& state, const Visit& visit, const Execution& execution) {
  diagram_.build(state.generators, execution);
  measureCells(state, visit, execution);
}

void BallFinder::measureCells(State<3>& state, const Visit& visit, const Execution& execution) {
  const double ceiling = distance_->ceiling();
  squaredRadii_.resize(state.size());
  std::transform(state.generators.begin(), state.generators.end(), squaredRadii_.begin(),
                 [&](const Generator<3>& generator) { return generator.weight + ceiling; });
  DiagramMoments<3>& moments = state.moments;
  moments.cells.assign(state.size(), {});
  moments.toTargets.clear();
  moments.distance = distance_;
  forEachCell(
      [&](const Block& /*block*/, int cell, const BallCell& ball) {
        moments.cells[diagram_.generatorOf(cell)] = {ball.moments(), ball.moments()};
        visit ? visit(diagram_.generatorOf(cell), ball) : void();
      },
      execution);
  CompensatedSum served;
  for (const CellMoments<3>& cell : moments.cells) {
    served += cell.mass;
  }
  const double rounding = 64 * epsilon * totalVolume_;
  const double rest = totalVolume_ - served.value();
  moments.unservedMass = rest > rounding ? rest : 0;
  moments.unservedEnergy = ceiling * moments.unservedMass;
  moments.transportNoise = rest > rounding ? ceiling * rounding : 0;
}

int BallFinder::beyond(const Contact& contact) const {
  return diagram_.sites().isWall(contact.site)
             ? -1 - contact.site
             : diagram_.generatorOf(diagram_.copyAt(contact.site).cell);
}

bool BallFinder::isFirstSide(int generator, const Contact& contact) const {
  const int other = beyond(contact);
  return other < 0 || other > generator ||
         (other == generator && comesFirst<3>(-contact.plane.normal, contact.plane.normal));
}

FaceIntegrals<3> BallFinder::integrateFaces(const FaceOptions& options,
                                            const Execution& execution) {
  std::vector<std::vector<Interface<3>>> faces(blockCount(diagram_.cellCount(), ballsPerBlock));
  std::vector<std::vector<Rim>> rims(faces.size());
  forEachCell(
      [&](const Block& block, int cell, const BallCell& ball) {
        const int i = diagram_.generatorOf(cell);
        for (const Contact& contact : ball.contacts()) {
          const int other = beyond(contact);
          if (contact.area > 0 && isFirstSide(i, contact) &&
              (other >= 0 || options.includesWalls)) {
            const Vector<3> step =
                other < 0 ? Vector<3>::Zero().eval()
                          : diagram_.positionBeside(cell, contact.site) - diagram_.positionOf(cell);
            faces[block.index].push_back(
                {i, other, contact.site, step, contact.centre, contact.area});
          }
        }
        if (const double conductance = ball.exposedArea() / (2 * ball.radius()); conductance > 0) {
          rims[block.index].push_back({i, conductance, conductance});
        }
      },
      execution);
  FaceIntegrals<3> integrals{joined(faces), {}, {}, {}, joined(rims)};
  for (const Interface<3>& face : integrals.faces) {
    integrals.masses.push_back(face.area);
  }
  return integrals;
}

/// A generator may also lack a cell because its ball is empty.
void BallFinder::revive(const std::vector<Hidden>& hidden, Generators<3>& generators,
                        const Execution& execution) const {
  const Generators<3> before = generators;
  powercells::revive(hidden, diagram_, generators, execution);
  for (const auto& [i, size] : hidden) {
    const double radius = diagram_.domain().bounds().exteriorDistance(
                              diagram_.domain().wrap(generators[i].position)) +
                          size / 2;
    generators[i].weight =
        std::max({generators[i].weight, before[i].weight, radius * radius - distance_->ceiling()});
  }
}

} // namespace powercells
