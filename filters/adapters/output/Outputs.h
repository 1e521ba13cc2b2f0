#pragma once

#include "adapters/pipeline/ArrayAllocation.h"
#include "diagram/Generators.h"

#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

#include <Eigen/Core>

#include <string>
#include <vector>

class vtkTable;

namespace powercells {

/// The outputs of a diagram filter.
struct Outputs {
  vtkUnstructuredGrid* cells;
  vtkPolyData* generators;
  /// Null unless it is a solver.
  vtkTable* history;

  /// Adds field data to both the cells and the generators, and returns its values to be set.
  template <typename Array>
  auto* addField(const char* name, vtkIdType tuples = 1, int components = 1) const {
    auto* values = addArray<Array>(cells->GetFieldData(), name, tuples, components);
    generators->GetFieldData()->AddArray(cells->GetFieldData()->GetAbstractArray(name));
    return values;
  }

  /// Notes that an array describes these cells, so that it is not passed on when they are seeds.
  void noteOptional(const std::string& name) const;

  /// Leaves the fields that are text to the generators, since meshio reads no file that has one.
  void keepTextOffTheMesh() const;

  /// Adds an array to both, once they are written. It has a column for each of some rising ids,
  /// and is 0 for any other. Colours are rounded to bytes.
  void addArrayBySeed(const std::string& name, const std::vector<SeedId>& seedIds,
                      const Eigen::MatrixXd& values, bool holdsColours = false) const;
};

} // namespace powercells
