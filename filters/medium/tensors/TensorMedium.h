#pragma once

#include "curved/tensors/TensorSites.h"
#include "medium/OutputMedium.h"

namespace powercells {

/// The same mass in a convex domain, divided among seeds that each have a tensor, by their ids. It
/// is only for output. Its periodic cells always come wrapped into the box.
template <int D>
std::unique_ptr<OutputMedium<D>> tensorMedium(std::shared_ptr<const OutputMedium<D>> flat,
                                              std::vector<Tensor<D>> tensors, double tolerance);

} // namespace powercells
