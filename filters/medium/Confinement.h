#pragma once

#include "medium/CandidateSites.h"

#include <functional>

namespace powercells {

/// Where each generator may stand: nowhere else if it is fixed, and otherwise anywhere, where a
/// rule allows, as in a shape, or on a list.
template <int D>
class Confinement {
public:
  /// Gives the nearest allowed place. Since ∫ |x − y|² ρ is m |y − centroid|² plus a constant, that
  /// to the centroid is the best under the squared distance.
  using Rule = std::function<Vector<D>(const Vector<D>&)>;

  explicit Confinement(Rule rule = nullptr) : rule_(std::move(rule)) {}
  /// The list must outlive it.
  explicit Confinement(const CandidateSites<D>& list)
      : rule_([&list](const Vector<D>& place) { return list[list.nearestTo(place)]; }),
        list_(&list) {}

  bool hasARule() const { return rule_ != nullptr; }
  /// Null unless generators stand on one.
  const CandidateSites<D>* list() const { return list_; }

  /// For a generator that is not fixed.
  Vector<D> nearestTo(const Vector<D>& place) const { return rule_ ? rule_(place) : place; }

  /// Moves each generator to the nearest place that is allowed to it.
  void confine(State<D>& state, const Execution& execution) const {
    if (list_ != nullptr) {
      return list_->snap(state);
    }
    execution.forEach(rule_ ? state.size() : 0, 1 << 9, [&](int i) {
      Vector<D>& position = state.generators[i].position;
      position = state.isFixed(i) ? position : rule_(position);
    });
  }

private:
  Rule rule_;
  const CandidateSites<D>* list_ = nullptr;
};

} // namespace powercells
