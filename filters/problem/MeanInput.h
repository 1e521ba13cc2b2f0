#pragma once

#include "data/Frame.h"
#include "medium/OutputMedium.h"
#include "problem/DataByRole.h"

namespace powercells {

/// The arrays of the input whose means over the cells are wanted.
template <int D>
class MeanInput {
public:
  /// The request must outlive it. Throws InputError for an array that has no mean over such cells.
  MeanInput(const Request& request, DataByRole inputs, Frame frame, int cellDimension,
            const Ranks& ranks);

  struct Averaged {
    std::string name;
    int componentCount;
    bool holdsColours;
    bool mayBeNegative;
  };

  const std::vector<Averaged>& arrays() const { return arrays_; }

  /// A column for each generator of a state that has been tessellated. It is NaN where the array
  /// has no value in all the cell.
  Eigen::MatrixXd meansOf(const Averaged& array, const OutputMedium<D>& medium,
                          const State<D>& state, Warnings& warnings,
                          const Execution& execution) const;

private:
  Averaged describe(const std::string& name, const Ranks& ranks) const;
  Integrand<D> integrandOf(const DensitySettings& settings, const OutputMedium<D>& medium,
                           Warnings& warnings, const Execution& execution) const;

  const Request& request_;
  DataByRole inputs_;
  Frame frame_;
  std::vector<Averaged> arrays_;
};

} // namespace powercells
