#include "solver/descent/CoarseModel.h"

namespace powercells {

template <int D>
CoarseModel<D>::CoarseModel(std::unique_ptr<Medium<D>> coarse, State<D>& state,
                            Evaluator<D>& evaluator)
    : state_(state), evaluator_(evaluator), coarse_(std::move(coarse)), model_(state),
      modelEvaluator_(*coarse_, evaluator.cost(), Random(0), evaluator.execution()),
      accelerator_(model_, modelEvaluator_) {
  modelEvaluator_.setAmendment([this](State<D>& model) { amend(model); });
}

template <int D>
void CoarseModel<D>::measureDefects() {
  defects_.assign(state_.seedIds.back() + 1, {});
  model_ = state_;
  modelEvaluator_.evaluate(model_);
  for (int i = 0; i < state_.size(); ++i) {
    Defect& defect =
        defects_[state_.seedIds[i]] = {state_.generators[i].position, state_.cell(i).moments()};
    defect.moments += model_.cell(i).moments() * -1;
  }
  model_.moments.cells = state_.moments.cells;
  model_.moments.toTargets = state_.moments.toTargets;
  accelerator_.noteNewMoments();
}

template <int D>
void CoarseModel<D>::amend(State<D>& model) const {
  for (int i = 0; i < model.size(); ++i) {
    CellMoments<D>& cell = model.moments.cells[i];
    const Defect& defect = defects_[model.seedIds[i]];
    const Vector<D> step = model.generators[i].position - defect.about;
    Moments<D> moments = cell.moments();
    moments += defect.moments.movedBy(step);
    // A cell that has shrunk much or gone far has nothing to do with its defect.
    if (cell.mass > 2 * std::abs(defect.moments.mass) && step.norm() < 2 * model.sizeOf(i)) {
      cell = {{cell.volume}, moments};
    }
  }
}

template <int D>
std::optional<Assessment> CoarseModel<D>::step(const Assessment& before, double tolerance) {
  constexpr int mostSteps = 25;
  measureDefects();
  Assessment now = before;
  for (int k = 0; k < mostSteps && now.residual > std::max(before.residual / 20, tolerance / 3);
       ++k) {
    now = accelerator_.stepEverywhere(now);
  }
  State<D> trial = model_;
  evaluator_.evaluate(trial);
  const Assessment after = assess(trial, evaluator_.cost(), evaluator_.execution());
  if (after.energy < before.energy - before.noise && after.lastingCells == trial.size()) {
    state_ = std::move(trial);
    return after;
  }
  return std::nullopt;
}

template class CoarseModel<2>;
template class CoarseModel<3>;

} // namespace powercells
