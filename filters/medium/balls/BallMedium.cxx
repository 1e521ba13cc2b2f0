#include "medium/balls/BallMedium.h"

#include "medium/ForwardingMedium.h"
#include "medium/balls/BallDrawing.h"
#include "medium/convex/ConvexTessellation.h"
#include "support/Error.h"

namespace powercells {
namespace {

class BallMedium final : public ForwardingMedium<3> {
public:
  BallMedium(std::shared_ptr<const OutputMedium<3>> flat, const Metric& metric)
      : ForwardingMedium(std::move(flat)), metric_(metric), distance_(metric) {}

  Metric metric() const override { return metric_; }
  const Distance<3>& distance() const override { return distance_; }
  MediumTraits traits() const override {
    MediumTraits traits;
    traits.isDistributed = false;
    return traits;
  }
  std::unique_ptr<CellFinder<3>> newFinder() const override {
    return std::make_unique<BallFinder>(domain(), metric_, totalMass());
  }

  Tessellation<3> tessellate(State<3> state, const TessellationOptions& options,
                             const Execution& execution) const override {
    for (Generator<3>& generator : state.generators) {
      generator.position = domain().wrap(generator.position);
    }
    return tessellateIn(domain(), std::move(state), options, execution);
  }

  Tessellation<3> piecesInTheBox(const Tessellation<3>& whole, OutputType type,
                                 const Execution& execution) const override {
    return tessellateIn(domain().withoutPeriodicity(), placedCopiesOf(whole), {type, false},
                        execution);
  }

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    inner().addTo(fingerprint, execution);
    fingerprint.add(metric_.reach());
  }

private:
  /// Each process does all the work, and keeps a share.
  Tessellation<3> tessellateIn(const Domain<3>& region, State<3> state,
                               const TessellationOptions& options,
                               const Execution& execution) const {
    BallFinder finder(region, metric_, totalMass());
    std::optional<BallDrawing> drawing;
    if (options.type == OutputType::Cells || options.type == OutputType::Faces) {
      drawing.emplace(finder, state.size(), options.type == OutputType::Faces);
    }
    Tessellation<3> result;
    result.neighbourCounts.resize(state.size());
    result.exposedAreas.resize(state.size());
    const auto visit = [&](int i, const BallCell& cell) {
      for (const Contact& contact : cell.contacts()) {
        result.neighbourCounts[i] +=
            !finder.diagram().sites().isWall(contact.site) && finder.counts(contact, cell) ? 1 : 0;
      }
      result.exposedAreas[i] = cell.exposedArea();
      drawing ? drawing->add(i, cell) : void();
    };
    finder.measureAfresh(state, visit, execution.alone());
    const std::vector<int> kept = state.indicesWithVolume(execution);
    if (kept.empty()) {
      throw outOfReachError(metric_);
    }
    if (options.keepsPlacements) {
      result.placements = placementsOf(finder.diagram(), state);
    }
    for (Placement<3>& placement : result.placements) {
      placement.generator = static_cast<int>(
          std::lower_bound(kept.begin(), kept.end(), placement.generator) - kept.begin());
    }
    state.keep(kept);
    keepOnly(result.neighbourCounts, kept);
    keepOnly(result.exposedAreas, kept);
    if (drawing) {
      result.pieces = drawing->mesh(state, kept, execution.alone());
    }
    result.takeShareOf(std::move(state), execution.ranks());
    return result;
  }

  Metric metric_;
  MetricDistance<3> distance_;
};

} // namespace

std::unique_ptr<OutputMedium<3>> ballMedium(std::shared_ptr<const OutputMedium<3>> flat,
                                            const Metric& metric) {
  return std::make_unique<BallMedium>(std::move(flat), metric);
}

} // namespace powercells
