#include "results/Outputs.h"

#include <cassert>

namespace powercells {

namespace {

/// Whether each cell has its points, and each array its rows.
[[maybe_unused]] bool isWhole(const Data& data) {
  const auto have = [](const Arrays& arrays, Id rows) {
    return std::all_of(arrays.begin(), arrays.end(), [&](auto& one) { return one.rows == rows; });
  };
  return have(data.pointArrays, data.points.rows) && have(data.cellArrays, data.cellTypes.rows) &&
         data.offsets[data.cellTypes.rows] == static_cast<double>(data.connectivity.rows) &&
         (data.connectivity.rows == 0 ||
          largestIn(data.connectivity) < static_cast<double>(data.points.rows));
}

} // namespace

void Outputs::noteOptional(const std::string& name) {
  const Array* former = cells.fields.find("OptionalArrays");
  Names names{name};
  if (former != nullptr) {
    names.insert(names.begin(), former->data<Text>(), former->data<Text>() + former->rows);
  }
  setArray(cells.fields, {"OptionalArrays", names});
}

void Outputs::addArrayBySeed(const std::string& name, const std::vector<SeedId>& seedIds,
                             const Eigen::Ref<const Eigen::MatrixXd>& values, Type type) {
  const auto width = static_cast<int>(values.rows());
  for (Arrays* arrays : {&cells.cellArrays, &cells.pointArrays, &generators.pointArrays}) {
    // Faces and the simplices of a triangulation belong to several seeds.
    if (!arrays->has("SeedId")) {
      continue;
    }
    const Array ids = arrays->named("SeedId");
    auto tuples =
        Eigen::MatrixXd::Map(addArray<double>(*arrays, name, ids.rows, width), width, ids.rows);
    tuples.setZero();
    for (Id row = 0; row < ids.rows; ++row) {
      const auto found = std::lower_bound(seedIds.begin(), seedIds.end(), ids.data<Id>()[row]);
      if (found != seedIds.end() && *found == ids.data<Id>()[row]) {
        tuples.col(row) = values.col(found - seedIds.begin());
      }
    }
    if (type == Type::Int32) {
      setArray(*arrays,
               {name, std::vector<int>(tuples.data(), tuples.data() + tuples.size()), width});
    } else if (type == Type::UInt8) {
      const Eigen::ArrayXXd rounded =
          tuples.array().isNaN().select(0, tuples.array().round().min(255));
      setArray(*arrays,
               {name, std::vector<std::uint8_t>(rounded.data(), rounded.data() + rounded.size()),
                width});
    }
  }
}

void Outputs::addHistory(const History& rows, const Outcome& outcome, const Ranks& ranks) {
  Arrays columns;
  const int size = ranks.own() == 0 ? count(rows) : 0;
  const auto fill = [&](auto* column, auto member) {
    std::transform(rows.begin(), rows.begin() + size, column, std::mem_fn(member));
  };
  int* iterations = addArray<int>(columns, "Iteration", size);
  std::iota(iterations, iterations + size, 0);
  fill(addArray<double>(columns, "Energy", size), &HistoryRow::energy);
  std::vector<std::int64_t> cellCounts(size);
  fill(cellCounts.data(), &HistoryRow::cellCount);
  addCounts(columns, "NumberOfCells", cellCounts);
  fill(addArray<double>(columns, "Residual", size), &HistoryRow::residual);
  fill(addArray<Id>(columns, "Evaluations", size), &HistoryRow::evaluations);
  history = Data::table(columns);
  *addField<int>("Iterations") = outcome.row;
  *addField<double>("Residual") = rows[outcome.row].residual;
  *addField<int>("Converged") = outcome.converged ? 1 : 0;
  *addField<Text>("StopReason") = outcome.stopReason;
}

Diagram Outputs::finished(OutputType type) {
  assert(isWhole(cells) && isWhole(generators));
  Arrays& fields = cells.fields;
  generators.fields = fields;
  // These go to meshio, which reads no file that has a field of text.
  if (type == OutputType::Faces || type == OutputType::Simplices) {
    CoordinateSystem::writtenIn(fields).writeTo(fields, true);
    fields.erase(std::remove_if(fields.begin(), fields.end(), std::mem_fn(&Array::isText)),
                 fields.end());
  }
  return std::move(*this);
}

} // namespace powercells
