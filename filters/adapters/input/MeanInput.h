#pragma once

#include "adapters/input/DataByRole.h"
#include "adapters/pipeline/Frame.h"
#include "medium/Medium.h"

namespace powercells {

/// The arrays of the input whose means over the cells are wanted.
template <int D>
class MeanInput {
public:
  /// The request must outlive it. Throws InputError for an array that has no mean over such cells.
  MeanInput(const Request& request, DataByRole inputs, Frame frame, int cellDimension,
            const Ranks& ranks);

  struct Array {
    std::string name;
    int componentCount;
    bool holdsColours;
    bool mayBeNegative;
  };

  const std::vector<Array>& arrays() const { return arrays_; }

  /// A column for each generator of a state that has been tessellated. It is NaN where the array
  /// has no value in all the cell.
  Eigen::MatrixXd meansOf(const Array& array, const Medium<D>& medium, const State<D>& state,
                          Warnings& warnings, const Execution& execution) const;

private:
  Array describe(const std::string& name, const Ranks& ranks) const;
  Integrand<D> integrandOf(const DensitySettings& settings, const Medium<D>& medium,
                           Warnings& warnings, const Execution& execution) const;

  const Request& request_;
  DataByRole inputs_;
  Frame frame_;
  std::vector<Array> arrays_;
};

} // namespace powercells
