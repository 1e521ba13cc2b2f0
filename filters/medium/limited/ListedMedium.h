#pragma once

#include "medium/ForwardingMedium.h"

namespace powercells {

/// Another medium, whose generators stand only on a list.
template <int D>
class ListedMedium final : public ForwardingMedium<D> {
public:
  /// The places are distinct and wrapped.
  ListedMedium(std::shared_ptr<const OutputMedium<D>> medium, std::vector<Vector<D>> places,
               const Execution& execution)
      : ForwardingMedium<D>(std::move(medium)),
        list_(std::move(places), this->inner().domain(), this->inner().distance(), execution) {}

  Confinement<D> confinement() const override { return Confinement<D>(list_); }

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    this->inner().addTo(fingerprint, execution);
    fingerprint.addEach(
        list_.size(),
        [&](Fingerprint& item, int k) { item.add(list_[k][0], list_[k][1], list_[k][D - 1]); },
        execution);
  }

private:
  CandidateSites<D> list_;
};

} // namespace powercells
