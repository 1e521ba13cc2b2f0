#pragma once

#include "adapters/Frame.h"
#include "adapters/Request.h"
#include "adapters/SeedInput.h"
#include "density/Density.h"
#include "solver/Cost.h"

#include <memory>
#include <variant>

namespace powercells {

/// A request, checked and in the core's terms.
template <int D>
struct Problem {
  Frame frame;
  std::unique_ptr<Density<D>> density;
  Cost cost;
  Seeds<D> seeds;
  /// For whatever else is random; the seeds that were drawn have a stream of their own.
  Random random;
};

struct AnyProblem {
  std::variant<Problem<2>, Problem<3>> problem;

  template <typename Visitor>
  void visit(const Visitor& visitor) {
    std::visit(visitor, problem);
  }
};

/// Throws InputError for the first thing that is wrong.
AnyProblem readProblem(const Request& request, Warnings& warnings, const Execution& execution);

} // namespace powercells
