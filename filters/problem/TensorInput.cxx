#include "problem/TensorInput.h"

#include "support/Error.h"

#include <Eigen/Eigenvalues>

namespace powercells {
namespace {

/// A table has a column for each component, as ParaView or a spreadsheet names them.
const Array* componentOf(const Arrays& arrays, const std::string& name, int component) {
  const Array* column = numbersNamed(arrays, text(name, ':', component), 1);
  return column != nullptr ? column : numbersNamed(arrays, text(name, '_', component), 1);
}

} // namespace

bool hasOwnTensors(const Data& seeds) {
  const Arrays& arrays = seeds.pointArrays;
  const auto has = [&](const char* name) {
    return arrays.has(name) || componentOf(arrays, name, 0) != nullptr;
  };
  // A table has lost the fields. Any other result may just have passed on an array of that name.
  return has("Tensor") && has("Generator") &&
         (seeds.fields.has("HasTensors") || !seeds.fields.has("Dimension"));
}

Array tensorArrayIn(const Arrays& arrays, const std::string& name) {
  const Array* whole = numbersNamed(arrays, name, 6);
  std::vector<double> values;
  for (int k = 0; k < 6; ++k) {
    const Array* column = whole != nullptr ? whole : componentOf(arrays, name, k);
    if (column == nullptr) {
      throw InputError("The seeds have no array \"", name,
                       "\" with the six numbers xx, yy, zz, xy, "
                       "yz and xz for each seed, nor columns from \"",
                       name, ":0\" to \"", name,
                       ":5\". Set `TensorArray` to one that has, or leave it empty.");
    }
    values.resize(6 * column->rows);
    for (Id row = 0; row < column->rows; ++row) {
      values[6 * row + k] = (*column)(row, whole != nullptr ? k : 0);
    }
  }
  return {"Tensor", std::move(values), 6};
}

std::vector<Tensor<3>> tensorsAlong(const Eigen::Matrix3d& axes, int dimension,
                                    const Array& array) {
  std::vector<Tensor<3>> tensors(array.rows);
  for (Id row = 0; row < array.rows; ++row) {
    const double* a = array.data<double>() + 6 * row;
    Tensor<3> given;
    given << a[0], a[3], a[5], a[3], a[1], a[4], a[5], a[4], a[2];
    Tensor<3>& own = tensors[row] = axes.transpose() * given * axes;
    if (dimension == 2) {
      own.row(2).setZero();
      own.col(2).setZero();
      own(2, 2) = own.trace() / 2;
    }
    const Point values =
        Eigen::SelfAdjointEigenSolver<Tensor<3>>(own, Eigen::EigenvaluesOnly).eigenvalues();
    if (!own.allFinite() || !(values[0] > std::max(1e-12 * values[2], 1e-60)) || values[2] > 1e60) {
      throw InputError("The tensor of the seed in row ", row,
                       " is not positive definite, or is "
                       "out of range: its eigenvalues run from ",
                       values[0], " to ", values[2],
                       ". Give xx, yy, zz, xy, yz and xz of a matrix whose eigenvalues are all "
                       "above 0, such as 1, 1, 1, 0, 0, 0.");
    }
  }
  return tensors;
}

} // namespace powercells
