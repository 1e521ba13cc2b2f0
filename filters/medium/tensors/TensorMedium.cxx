#include "medium/tensors/TensorMedium.h"

#include "medium/ForwardingMedium.h"
#include "medium/tensors/TensorDrawing.h"

namespace powercells {
namespace {

template <int D>
class TensorMedium final : public ForwardingMedium<D> {
public:
  TensorMedium(std::shared_ptr<const OutputMedium<D>> flat, std::vector<Tensor<D>> tensors,
               double tolerance)
      : ForwardingMedium<D>(std::move(flat)), tensors_(std::move(tensors)), tolerance_(tolerance) {}

  bool hasTensors() const override { return true; }
  std::unique_ptr<CellFinder<D>> newFinder() const override {
    throw std::logic_error("No solver moves seeds that have tensors");
  }

  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const override {
    const Density<D>& density = *this->contents().density;
    std::vector<TensorCell<D>> cells;
    TensorSites<D> sites = measure(state, density, cells, execution);
    const std::vector<int> kept = state.indicesWithVolume(execution);
    state.keep(kept);
    const std::vector<int> seen = execution.itemsWhere(
        count(sites), 1 << 14, [&](int site) { return cells[site].shape.mass > 0; });
    keepOnly(sites, seen);
    keepOnly(cells, seen);
    for (TensorSite<D>& site : sites) {
      site.generator = static_cast<int>(std::lower_bound(kept.begin(), kept.end(), site.generator) -
                                        kept.begin());
    }
    const TensorDrawing<D> drawing(std::move(sites), cells, state, density, execution);
    Tessellation<D> result;
    result.neighbourCounts = drawing.neighbourCounts();
    if (options.type != OutputType::None) {
      result.pieces = drawing.meshOf(options.type);
    }
    result.takeShareOf(std::move(state), execution.ranks());
    return result;
  }

  State<D> measuredWith(Integrand<D> integrand, State<D> state,
                        const Execution& execution) const override {
    std::vector<TensorCell<D>> cells;
    measure(state, *integrand.inVolume, cells, execution);
    return state;
  }

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    this->inner().addTo(fingerprint, execution);
    fingerprint.add(tolerance_);
    for (const Tensor<D>& tensor : tensors_) {
      std::for_each(tensor.data(), tensor.data() + D * D, [&](double a) { fingerprint.add(a); });
    }
  }

private:
  /// Sets the state's moments, and gives the cell of each site that it returns.
  TensorSites<D> measure(State<D>& state, const Density<D>& density,
                         std::vector<TensorCell<D>>& cells, const Execution& execution) const {
    const Domain<D>& region = this->domain();
    TensorSites<D> sites;
    for (int i = 0; i < state.size(); ++i) {
      auto& [position, weight] = state.generators[i];
      position = region.wrap(position);
      sites.push_back({position, tensors_[state.seedIds[i]], weight, i});
    }
    const TensorLevels<D> levels(
        withPeriodicCopies(std::move(sites), region.tile(), region.bounds()), region);
    cells = integrateTensorCells(levels, density, tolerance_, execution);
    std::vector<TensorCell<D>> sums(state.size());
    for (int site = 0; site < count(cells); ++site) {
      sums[levels.sites()[site].generator].shape += cells[site].shape;
      sums[levels.sites()[site].generator].mass += cells[site].mass;
    }
    state.moments.cells.clear();
    for (const TensorCell<D>& sum : sums) {
      state.moments.cells.emplace_back(sum.shape, sum.mass);
    }
    return levels.sites();
  }

  std::vector<Tensor<D>> tensors_;
  double tolerance_;
};

} // namespace

template <int D>
std::unique_ptr<OutputMedium<D>> tensorMedium(std::shared_ptr<const OutputMedium<D>> flat,
                                              std::vector<Tensor<D>> tensors, double tolerance) {
  return std::make_unique<TensorMedium<D>>(std::move(flat), std::move(tensors), tolerance);
}

POWERCELLS_INSTANTIATE(tensorMedium);

} // namespace powercells
