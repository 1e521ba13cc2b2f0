#include "medium/shaped/ShapedMedium.h"

#include "support/Error.h"

namespace powercells {

template <int D>
Domain<D> ShapedMedium<D>::boxRound(const Box<D>& bounds) {
  const double margin = bounds.sizes().maxCoeff() / 64;
  return Domain<D>(Box<D>(bounds.min().array() - margin, bounds.max().array() + margin));
}

template <int D>
ShapedMedium<D>::Meshes::Meshes(const PieceMesh<D>& faces, int generatorCount)
    : isPresent(generatorCount) {
  for (int face = 0; face < faces.size(); ++face) {
    sides.push_back({faces.generators[face], faces.beyond[face]});
    isPresent[faces.generators[face]] =
        isPresent[std::max(faces.beyond[face], faces.generators[face])] = true;
  }
  std::sort(sides.begin(), sides.end());
  sides.erase(std::unique(sides.begin(), sides.end()), sides.end());
}

template <int D>
Eigen::VectorXd ShapedMedium<D>::weightsThatHideNone(const Generators<D>& generators) const {
  return Eigen::VectorXd::NullaryExpr(count(generators), [&](Eigen::Index i) {
    return (nearestInShape(generators[i].position) - generators[i].position).squaredNorm();
  });
}

template <int D>
Tessellation<D> ShapedMedium<D>::tessellate(State<D> state, const TessellationOptions& options,
                                            const Execution& execution) const {
  const std::unique_ptr<CellFinder<D>> finder = this->newFinder();
  PowerDiagram<D> diagram(this->domain());
  for (std::optional<Meshes> meshes;;) {
    finder->forget();
    finder->measure(state, execution);
    std::vector<int> kept = state.indicesWithVolume(execution);
    if (count(kept) == state.size()) {
      diagram.build(state.generators, execution);
      meshes = meshesOf(state, diagram, options.type, execution);
      kept = execution.itemsWhere(state.size(), 1 << 14,
                                  [&](int i) -> bool { return meshes->isPresent[i]; });
    }
    if (kept.empty()) {
      throw InputError("Every cell is thinner than the rounding of its coordinates. Use a thicker "
                       "shape, or move it nearer to the origin.");
    }
    if (count(kept) < state.size()) {
      state.keep(kept);
      continue;
    }
    Tessellation<D> result;
    const Ranks::Share share = execution.ranks().shareOf(state.size());
    for (int cell = share.begin; cell < share.end; ++cell) {
      result.own.push_back(diagram.generatorOf(cell));
    }
    std::sort(result.own.begin(), result.own.end());
    result.neighbourCounts.resize(state.size());
    for (const auto& [own, beyond] : meshes->sides) {
      if (beyond >= 0) {
        ++result.neighbourCounts[own];
        ++result.neighbourCounts[beyond];
      }
    }
    result.state = std::move(state);
    result.pieces = std::move(meshes->output);
    return result;
  }
}

template class ShapedMedium<2>;
template class ShapedMedium<3>;

} // namespace powercells
