#include "medium/travel/TravelFinder.h"

#include "support/Buckets.h"
#include "support/CompensatedSum.h"
#include "travel/PixelCutter.h"

namespace powercells {

double penaltyIn(const Terrain& terrain, const PixelMasses& masses) {
  const Vector<2> size = terrain.size().cast<double>();
  return terrain.costOf(masses.friction / 2 *
                        std::hypot(size.x() * terrain.aspectAt(terrain.size().y() / 2), size.y()));
}

int TravelFinder::generatorOf(const PixelLoad& point) const {
  if (!diagram_.isContested(point.pixel)) {
    return diagram_.leaderAt(point.pixel).generator;
  }
  Leader best{terrain_.metric().ceiling(), -1};
  for (const Contender& own : diagram_.contendersFor(point.pixel)) {
    const Leader here{own.powers.dot(point.masses) / point.masses.sum(), own.generator};
    best = here.beats(best) ? here : best;
  }
  return best.generator;
}

std::vector<double> TravelFinder::shareOut(const Execution& execution) {
  struct Share {
    int generator;
    PixelLoad load;
    double area;
  };
  const int rows = terrain_.size().y();
  std::vector<std::vector<Share>> found(rows + 1);
  execution.forEachBlock(rows, 16, [&](const Block& block) {
    PixelCutter cutter(terrain_.metric().ceiling());
    std::vector<Share> shares;
    for (int row = block.begin; row < block.end; ++row) {
      diagram_.forEachContestIn(row, [&](Span<const Contender> contenders) {
        const int pixel = contenders[0].pixel;
        const int first = count(shares);
        cutter.cut(contenders, nullptr, [&](const PixelCutter::Piece& piece) {
          auto own = std::find_if(shares.begin() + first, shares.end(), [&](const Share& one) {
            return one.generator == piece.generator;
          });
          own = own != shares.end()
                    ? own
                    : shares.insert(own, {piece.generator, {pixel, Vector<4>::Zero()}, 0});
          const Vector<4> weights = piece.weights();
          own->load.masses += masses_.ofPixels[pixel] * weights;
          own->area += terrain_.coverOf(pixel) * terrain_.areaIn(row) * weights.sum();
        });
      });
    }
    found[block.index] = std::move(shares);
  });
  for (const PixelLoad& point : masses_.points) {
    if (const int i = generatorOf(point); i >= 0) {
      // A cell that has a point must have an area, even if that lies just on its border.
      found[rows].push_back({i, point, 1e-20 * terrain_.areaIn(1)});
    }
  }
  const std::vector<Share> all = joined(found);
  loads_.resize(all.size());
  loadStarts_ = sortIntoBuckets(
      count(all), generatorCount(), [&](int k) { return all[k].generator; },
      [&](int k, int at) { loads_[at] = all[k].load; }, execution);
  std::vector<double> areas(generatorCount());
  for (const Share& share : all) {
    areas[share.generator] += share.area;
  }
  return areas;
}

void TravelFinder::measure(State<2>& state, const Execution& execution) {
  generators_ = state.generators;
  diagram_.march(generators_, false, execution);
  diagram_.dividePixels(execution);
  const std::vector<double> areas = shareOut(execution);
  DiagramMoments<2>& moments = state.moments = {};
  moments.distance = distance_;
  moments.areCentroidsApproximate = true;
  moments.cells.resize(state.size());
  moments.stiffnesses.assign(state.size(), Stiffness<2>::Zero());
  services_.resize(state.size());
  execution.forEach(state.size(), 1 + state.size() / 64, [&](int i) {
    CellMoments<2>& cell = moments.cells[i];
    double area = areas[i];
    for (const Pixel& pixel : diagram_.wholePixelsOf(i)) {
      area += terrain_.coverOf(terrain_.indexOf(pixel)) * terrain_.areaIn(pixel.y());
    }
    const TravelCell::Service& service = services_[i] = cellOf(i).service();
    cell.volume = area;
    if (area > 0 && service.sums.mass > 0) {
      cell.mass = service.sums.mass;
      cell.transport = service.transport;
      cell.toCentroid =
          distance_->stepBetween(generators_[i].position, cellOf(i).guessOfBestPlace(service));
      moments.stiffnesses[i] = terrain_.unitCost() / (terrain_.height() * terrain_.height()) *
                               QuadraticModel<2>(service.sums, terrain_.powers()).stiffness;
    }
  });
  countUnserved(moments);
}

void TravelFinder::countUnserved(DiagramMoments<2>& moments) const {
  CompensatedSum left;
  left += masses_.open;
  for (const CellMoments<2>& cell : moments.cells) {
    left += -cell.mass;
    // Times have single precision.
    moments.transportNoise += 1e-7 * cell.transport;
  }
  const double unreached = left.value() > 1e-11 * masses_.open ? left.value() : 0;
  moments.unservedMass = unreached + masses_.closed;
  if (terrain_.metric().hasReach()) {
    moments.unservedEnergy = terrain_.metric().ceiling() * moments.unservedMass;
  } else {
    moments.penalty = penaltyIn(terrain_, masses_) * unreached;
  }
}

void TravelFinder::findCentroids(State<2>& state, const Execution& execution) {
  if (!std::exchange(state.moments.areCentroidsApproximate, false)) {
    return;
  }
  std::vector<int> hasFailed(state.size());
  execution.forEach(state.size(), 1, [&](int i) {
    const Vector<2>& place = generators_[i].position;
    CellMoments<2>& cell = state.moments.cells[i];
    const auto before = atRest_.find(state.seedIds[i]);
    const bool isAtRest = before != atRest_.end() &&
                          (before->second.first - place).norm() < 1e-9 * place.norm() &&
                          std::abs(before->second.second / services_[i].transport - 1) < 1e-3;
    cell.toCentroid.setZero();
    if (cell.mass > 0 && !state.isFixed(i) && !isAtRest) {
      const std::optional<Vector<2>> better = cellOf(i).betterPlace(services_[i], 1);
      cell.toCentroid = better ? distance_->stepBetween(place, *better) : cell.toCentroid;
      hasFailed[i] = better ? 0 : 1;
    }
  });
  for (int i = 0; i < state.size(); ++i) {
    if (hasFailed[i] != 0) {
      atRest_[state.seedIds[i]] = {generators_[i].position, services_[i].transport};
    }
  }
  state.moments.toTargets.clear();
}

void TravelFinder::findBestPlaces(State<2>& state, const Execution& execution) const {
  state.moments.areCentroidsApproximate = false;
  execution.forEach(state.size(), 1, [&](int i) {
    const std::optional<Vector<2>> best =
        state.cell(i).mass > 0 ? cellOf(i).betterPlace(services_[i], 4) : std::nullopt;
    state.moments.cells[i].toCentroid =
        best ? distance_->stepBetween(generators_[i].position, *best) : Vector<2>::Zero();
  });
}

double TravelFinder::transportAfter(const State<2>& state, int i, const Vector<2>& step) const {
  const double now = services_[i].transport;
  return state.cell(i).transport +
         (step.isZero(0)
              ? 0
              : cellOf(i).transportFrom(distance_->moved(generators_[i].position, step)) -
                    (1 - TravelCell::leastGain) * now);
}

/// Each border is taken from the side of its higher generator, which has it even in a tie.
FaceIntegrals<2> TravelFinder::integrateFaces(const FaceOptions& options,
                                              const Execution& execution) {
  using Faces = std::map<std::pair<int, int>, CurvedFace<2>>;
  constexpr int rowsInABlock = 32;
  std::vector<Faces> found(blockCount(terrain_.size().y(), rowsInABlock));
  execution.forEachBlock(terrain_.size().y(), rowsInABlock, [&](const Block& block) {
    PixelCutter cutter(terrain_.metric().ceiling());
    for (int row = block.begin; row < block.end; ++row) {
      const Vector<2> sides(terrain_.areaIn(row) / terrain_.height(), terrain_.height());
      diagram_.forEachContestIn(row, [&](Span<const Contender> contenders) {
        const int pixel = contenders[0].pixel;
        const Vector<2> centre =
            terrain_.fromGrid(terrain_.pixelOf(pixel).cast<double>().array() + 0.5);
        const double cover = terrain_.coverOf(pixel);
        cutter.cut(contenders, nullptr, [&](const PixelCutter::Piece& piece) {
          for (const auto& [from, to, beyond, slope] : piece.sides) {
            if (beyond >= PixelCutter::unserved && beyond < piece.generator && from != to) {
              found[block.index][{piece.generator, beyond}].add(
                  distance_->stepBetween(generators_[piece.generator].position, centre),
                  cover * (to - from).cwiseProduct(sides).norm(),
                  masses_.ofPixels[pixel] / (cover * sides.prod()),
                  slope.cwiseQuotient(sides).norm());
            }
          }
        });
      });
    }
  });
  Faces all;
  for (const Faces& some : found) {
    for (const auto& [pair, face] : some) {
      all[pair].add(face);
    }
  }
  FaceIntegrals<2> integrals;
  for (auto& [pair, face] : all) {
    const auto [i, other] = pair;
    face.rival.cell = other >= 0 ? other : beyondReach;
    if (face.bareConductance > 0) {
      face.appendTo(
          integrals, i,
          distance_->stepBetween(generators_[i].position, generators_[std::max(other, 0)].position),
          true, options);
    }
  }
  return integrals;
}

/// It then wins round its own place.
void TravelFinder::revive(const std::vector<Hidden>& hidden, Generators<2>& generators,
                          const Execution& /*execution*/) const {
  for (const auto& [i, size] : hidden) {
    if (const Front& front = diagram_.frontOf(i); front.reachedCount() > 0) {
      const Pixel node = front.reachedAt(0);
      const float friction = terrain_.frictionOf(terrain_.indexOf(front.start().cast<int>()));
      const double lead = friction * std::max(size / terrain_.height() / 2, 1.0);
      generators[i].weight = terrain_.costOf(front.at(node).time + lead) -
                             diagram_.leaderAt(terrain_.indexOf(node)).power;
    }
  }
}

} // namespace powercells
