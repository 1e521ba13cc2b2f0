#include "medium/convex/FaceTracker.h"

#include "density/FaceIntegration.h"
#include "density/sampled/CellSampler.h"
#include "diagram/CellShape.h"
#include "diagram/CellShapes.h"
#include "diagram/Revival.h"

namespace powercells {
namespace {

/// A cell is sampled as a whole once its doubt is this share of its mass.
constexpr double greatestDoubt = 0.1;
/// Each takes about 5 kB.
constexpr int mostTrackedCells = 200'000;
constexpr double samplesAcrossACell = 10;
constexpr double mostThumbnailSamples = 3e7;

double squaredDistance(const State<3>& a, const State<3>& b, const Execution& execution) {
  return a.size() != b.size() ? infinity : execution.sum(a.size(), 1 << 13, [&](int i) {
    return (a.generators[i].position - b.generators[i].position).squaredNorm();
  });
}

/// Half of what each cell would gain, if these faces kept their size and their density on the way
/// between two states. They are the faces of either, and the gains are about the second's
/// generators.
std::vector<Moments<3>> halfOfTheFlow(const FaceIntegrals<3>& integrals, bool areOfSecond,
                                      const Generators<3>& changes) {
  std::vector<Moments<3>> gains(changes.size());
  for (int k = 0; k < count(integrals.faces); ++k) {
    const Interface<3>& face = integrals.faces[k];
    const FaceMoments<3>& moments = integrals.moments[k];
    if (!(moments(3, 3) > 0)) {
      continue;
    }
    const auto& [own, ownRise] = changes[face.generator];
    const auto& [other, otherRise] = changes[face.neighbour];
    // The change in the neighbour's power less the generator's, as a linear function on the face.
    Vector<4> lead;
    lead << 2 * (own - other), 2 * face.step.dot(other) + ownRise - otherRise +
                                   (areOfSecond ? -1 : 1) * (other - own).dot(other + own);
    const Vector<4> swept = moments * lead / (2 * integrals.slopeOf(k));
    // Only the sum of the second moments counts, and that does not feel this guess.
    const Moments<3> flow{swept[3], swept.head<3>(),
                          swept[3] * moments.topLeftCorner<3, 3>().trace() / moments(3, 3)};
    gains[face.generator] += areOfSecond ? flow : flow.movedBy(own);
    gains[face.neighbour] += flow.movedBy(areOfSecond ? face.step : face.step + other) * -1;
  }
  return gains;
}

class FaceTracker final : public CellEstimator<3> {
public:
  /// The domain must outlive it.
  FaceTracker(Thumbnail thumbnail, const Domain<3>& domain)
      : thumbnail_(std::move(thumbnail)), sampler_(thumbnail_, domain), diagram_(domain) {}
  FaceTracker(const FaceTracker&) = delete;
  FaceTracker& operator=(const FaceTracker&) = delete;

  void anchor(const State<3>& state, const Execution& execution) override;
  void measure(State<3>& state, const Execution& execution) override;
  void forget() override { diagram_.forget(); }
  int generatorCount() const override { return diagram_.generatorCount(); }
  /// They have their moments, and there are no walls.
  FaceIntegrals<3> integrateFaces(const FaceOptions& /*options*/,
                                  const Execution& /*execution*/) override {
    return last_.faces;
  }
  void revive(const std::vector<Hidden>& hidden, Generators<3>& generators,
              const Execution& execution) const override;

private:
  struct Snapshot {
    State<3> state;
    FaceIntegrals<3> faces;
    /// For each cell, a mass that grows with the errors of its changes.
    std::vector<double> doubts;

    /// Leaves out the generators that a later state has lost.
    void keepThoseOf(const State<3>& later);
  };

  FaceIntegrals<3> sampleFaces(const State<3>& state, const Execution& execution);
  /// Takes the cells from `before_` to the state of the last faces.
  std::vector<Moments<3>> followFaces(const State<3>& state, const Execution& execution);
  /// For the moments of a cell of the diagram that are in doubt.
  Moments<3> resampled(const Moments<3>& tracked, const CellFaces<3>& faces) const;

  Thumbnail thumbnail_;
  CellSampler sampler_;
  PowerDiagram<3> diagram_;
  Snapshot last_;
  /// What the last was estimated from. After a step that has failed, it is the nearer.
  Snapshot before_;
};

void FaceTracker::Snapshot::keepThoseOf(const State<3>& later) {
  if (state.size() <= later.size()) {
    return;
  }
  std::vector<int> kept;
  std::vector<int> newIndex(state.size(), -1);
  for (int i = 0; i < state.size() && count(kept) < later.size(); ++i) {
    if (state.seedIds[i] == later.seedIds[count(kept)]) {
      newIndex[i] = count(kept);
      kept.push_back(i);
    }
  }
  state.keep(kept);
  keepOnly(doubts, kept);
  FaceIntegrals<3> left;
  for (int k = 0; k < count(faces.faces); ++k) {
    Interface<3> face = faces.faces[k];
    face.generator = newIndex[face.generator];
    face.neighbour = newIndex[face.neighbour];
    if (face.generator >= 0 && face.neighbour >= 0) {
      left.faces.push_back(face);
      left.moments.push_back(faces.moments[k]);
    }
  }
  faces = std::move(left);
}

FaceIntegrals<3> FaceTracker::sampleFaces(const State<3>& state, const Execution& execution) {
  diagram_.update(state.generators, state.seedIds, execution);
  const auto sample = [this](int /*worker*/, const CellFaces<3>& faces, const Face& face) {
    return sampler_.over(faces, face);
  };
  return integrateOverFaces<3>(diagram_, {false, true}, sample, execution);
}

void FaceTracker::anchor(const State<3>& state, const Execution& execution) {
  before_ = {};
  last_ = {state, sampleFaces(state, execution), std::vector<double>(state.size())};
}

std::vector<Moments<3>> FaceTracker::followFaces(const State<3>& state,
                                                 const Execution& execution) {
  constexpr int cellsPerBlock = 1 << 10;
  Generators<3> changes(state.size());
  execution.forEach(state.size(), 8 * cellsPerBlock, [&](int i) {
    const auto& [position, weight] = before_.state.generators[i];
    changes[i] = {state.generators[i].position - position, state.generators[i].weight - weight};
  });
  std::array<std::vector<Moments<3>>, 2> gains;
  execution.forEach(2, 1, [&](int end) {
    gains[end] = halfOfTheFlow((end == 0 ? before_ : last_).faces, end == 1, changes);
  });
  execution.forEach(state.size(), cellsPerBlock, [&](int i) {
    const CellMoments<3>& cell = before_.state.cell(i);
    Moments<3>& sum = gains[0][i];
    const Moments<3>& other = gains[1][i];
    // The rule errs by less than its two halves differ, and the samples by a share of the change.
    last_.doubts[i] += std::abs(sum.mass - other.mass) + 0.05 * std::abs(sum.mass + other.mass) +
                       2 * (sum.first - other.first).norm() / cell.size(3);
    sum += other;
    sum += cell.moments().movedBy(changes[i].position);
  });
  return std::move(gains[0]);
}

Moments<3> FaceTracker::resampled(const Moments<3>& tracked, const CellFaces<3>& faces) const {
  Moments<3> sampled = sampler_.inside(faces);
  // The function that a descent lowers must not jump by the error of the samples.
  if (const double gain = sampled.mass - tracked.mass; std::abs(gain) < sampled.mass) {
    const double weight = diagram_.sites().point(diagram_.siteOf(faces.cell())).weight;
    sampled.second = tracked.second + weight * gain;
  }
  return sampled;
}

void FaceTracker::measure(State<3>& state, const Execution& execution) {
  last_.keepThoseOf(state);
  if (squaredDistance(last_.state, state, execution) <=
      squaredDistance(before_.state, state, execution)) {
    std::swap(before_, last_);
  }
  last_ = {{}, {}, before_.doubts};
  last_.faces = sampleFaces(state, execution);
  const std::vector<Moments<3>> tracked = followFaces(state, execution);

  state.moments.setSize(state.size());
  const auto take = [&](int cell, const Moments<3>& shape) {
    if (const int i = diagram_.generatorOf(cell); i >= 0) {
      state.moments.cells[i] = {shape, tracked[i]};
    }
  };
  forEachShape<3>(diagram_, {0, diagram_.cellCount()}, take, execution);
  const std::vector<int> inDoubt =
      execution.itemsWhere(diagram_.cellCount(), 1 << 14, [&](int cell) {
        const int i = diagram_.generatorOf(cell);
        return i >= 0 && !(last_.doubts[i] < greatestDoubt * tracked[i].mass);
      });
  std::vector<CellFaces<3>> walkers(execution.threads(), CellFaces<3>(diagram_));
  execution.forEachBlock(count(inDoubt), 4, [&](const Block& block) {
    for (int k = block.begin; k < block.end; ++k) {
      const CellFaces<3>& faces = walkers[block.worker].of(inDoubt[k]);
      const int i = diagram_.generatorOf(inDoubt[k]);
      state.moments.cells[i] = {shapeOf(faces), resampled(tracked[i], faces)};
      last_.doubts[i] = 0;
    }
  });
  last_.state = state;
}

void FaceTracker::revive(const std::vector<Hidden>& hidden, Generators<3>& generators,
                         const Execution& execution) const {
  powercells::revive(hidden, diagram_, generators, execution);
}

} // namespace

std::unique_ptr<CellEstimator<3>> newFaceTracker(const Density<3>& density, int cellCount,
                                                 const Execution& execution) {
  const std::vector<const Image<3>*> images = density.images();
  const Domain<3>& domain = density.domain();
  if (images.empty() || cellCount > mostTrackedCells) {
    return nullptr;
  }
  // The samples of faces that reach far beyond the volume would be lost in rounding, or in number.
  const Box<3> bounds = images[0]->bounds();
  const Eigen::Array3d ratios = domain.bounds().sizes().array() / bounds.sizes().array();
  if (ratios.maxCoeff() > (domain.isPeriodic() ? 3 : 100)) {
    return nullptr;
  }
  double filled = 0;
  for (const DensityLevel& level : density.levels()) {
    filled += level.volume;
  }
  // The side is rounded to whole voxels, which may take a third from it.
  const double side = std::max(std::cbrt(filled / cellCount) / samplesAcrossACell,
                               1.5 * std::cbrt(bounds.volume() / mostThumbnailSamples));
  return std::make_unique<FaceTracker>(Thumbnail(images, side, execution), domain);
}

} // namespace powercells
