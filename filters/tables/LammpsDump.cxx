#include "tables/LammpsDump.h"

#include "data/Arrays.h"
#include "data/Cells.h"
#include "data/SeedBox.h"
#include "support/Error.h"
#include "support/Text.h"
#include "tables/TextFields.h"

#include <algorithm>

namespace powercells {
namespace {

double numberAt(const Fields& fields, int k) {
  std::string_view field = k < count(fields) ? std::string_view(fields[k]) : "";
  return takeDecimal(field).value_or(std::nan(""));
}

bool hasScaledColumns(const Arrays& columns) {
  constexpr std::array names{"xs", "ys", "zs", "xsu", "ysu", "zsu"};
  return std::any_of(names.begin(), names.end(),
                     [&](const char* name) { return columns.has(name); });
}

/// A run in 2D has a box of some thickness about z = 0, in which all its atoms lie.
bool isFlatRun(const Arrays& columns, const Box<3>& bounds) {
  const Array* heights = columns.find(columns.has("z") ? "z" : "zu");
  return heights == nullptr ||
         (!heights->isText() && largestIn(*heights) <= 1e-9 * bounds.sizes().z() &&
          bounds.min().z() < 0 && bounds.max().z() > 0);
}

} // namespace

std::optional<LammpsDump> LammpsDump::in(std::string_view content, std::int64_t firstLine) {
  const std::size_t heading = content.substr(0, 4096).find("ITEM: ATOMS");
  if (heading == std::string_view::npos) {
    return std::nullopt;
  }
  const std::size_t end = content.find("ITEM:", heading + 1);
  LammpsDump dump;
  dump.rows_ = content.substr(0, end).substr(heading);
  takeLine(dump.rows_);
  dump.hasMore_ = end != std::string_view::npos;
  TextRecords records(content.substr(0, dump.rows_.data() - content.data()), {" \t", true});
  for (Fields fields; records.next(fields);) {
    const std::string item = count(fields) > 1 && fields[0] == "ITEM:" ? fields[1] : "";
    if (item == "NUMBER" && records.next(fields)) {
      dump.statedCount_ = numberAt(fields, 0);
    } else if (item == "BOX") {
      dump.readBox(fields, records);
    } else if (item == "ATOMS" && count(fields) > 2) {
      for (int k = 2; k < count(fields); ++k) {
        dump.columns_.push_back({fields[k]});
      }
      dump.firstRow_ = firstLine + records.line();
      return dump;
    }
  }
  return std::nullopt;
}

void LammpsDump::readBox(const Fields& heading, TextRecords records) {
  Eigen::Matrix<double, 3, 4> numbers;
  Fields fields;
  for (int axis = 0; axis < 3; ++axis) {
    records.next(fields);
    numbers.row(axis) << numberAt(fields, 0), numberAt(fields, 1), numberAt(fields, 2),
        numberAt(fields, 3);
  }
  const auto has = [&](const char* word) {
    return std::count(heading.begin(), heading.end(), word) > 0;
  };
  if (has("abc")) {
    edges_ = numbers.leftCols<3>().transpose();
    corner_ = numbers.col(3);
  } else {
    // The file has the bounds of a tilted box, which reach beyond its lowest and highest corners.
    const Point tilts = has("xy") ? Point(numbers.col(2)) : Point::Zero();
    const Point below = tilts.cwiseMin(0);
    const Point above = tilts.cwiseMax(0);
    corner_ = numbers.col(0) - Point(below[0] + below[1], below[2], 0);
    const Point sizes = numbers.col(1) - Point(above[0] + above[1], above[2], 0) - corner_;
    edges_ << sizes[0], tilts[0], tilts[1], 0, sizes[1], tilts[2], 0, 0, sizes[2];
  }
  hasBox_ = corner_.allFinite() && edges_.allFinite();
  for (const std::string& word : heading) {
    if (word.size() == 2 && word.find_first_not_of("pfsm") == std::string::npos) {
      periodic_.push_back(word == "pp" ? 1 : 0);
    }
  }
}

void LammpsDump::unscale(Data& table) const {
  Arrays& columns = table.pointArrays;
  if (!hasScaledColumns(columns)) {
    return;
  }
  const Id rows = pointCountOf(table);
  // Each axis gives one equation for an atom's shares of the edges.
  Eigen::Matrix3d equations = Eigen::Matrix3d::Identity();
  Eigen::Matrix3Xd values = Eigen::Matrix3Xd::Zero(3, rows);
  std::vector<int> scaled;
  std::string flaw = hasBox_ ? "" : "BOX BOUNDS";
  for (int axis = 0; axis < 3; ++axis) {
    for (const std::string_view suffix : {"", "u", "s", "su"}) {
      const Array* column = columns.find(text("xyz"[axis], suffix));
      if (column == nullptr) {
        continue;
      }
      if (const std::optional<Array> numbers = numbersIn(*column, '.').values) {
        values.row(axis) = Eigen::RowVectorXd::Map(numbers->data<double>(), rows);
      } else {
        flaw = column->name;
      }
      if (suffix.substr(0, 1) == "s") {
        scaled.push_back(axis);
      } else {
        equations.row(axis) = edges_.row(axis);
        values.row(axis).array() -= corner_[axis];
      }
      break;
    }
  }
  if (!scaled.empty() && !flaw.empty()) {
    throw InputError("The dump has scaled coordinates, but its \"", flaw,
                     "\" is not all numbers. Correct it.");
  }
  const Eigen::Matrix3d toPlaces = edges_ * equations.inverse();
  for (const int axis : scaled) {
    Eigen::RowVectorXd::Map(addArray<double>(columns, text("xyz"[axis]), rows), rows) =
        toPlaces.row(axis).lazyProduct(values).array() + corner_[axis];
  }
}

Data LammpsDump::table(const Execution& execution) const {
  Data table = Data::table(columnsOfWords(rows_, columns_, firstRow_, execution));
  unscale(table);
  if (hasBox_) {
    SeedBox box = SeedBox::spannedBy(corner_, edges_);
    if (isFlatRun(table.pointArrays, box.bounds)) {
      box.bounds.min().z() = box.bounds.max().z() = 0;
      box.tilt.tail<2>().setZero();
    }
    box.writeTo(table.fields);
    if (periodic_.size() == 3) {
      int* flags = addArray<int>(table.fields, "Periodic", 3);
      std::copy(periodic_.begin(), periodic_.end(), flags);
      flags[2] = box.bounds.sizes().z() > 0 ? flags[2] : 0;
    }
  }
  return table;
}

void LammpsDump::warnOfOtherRows(Id rows, Warnings& warnings) const {
  if (hasMore_) {
    warnings.push_back(
        text("The dump has more than one snapshot, and only the ", rows,
             " atoms of the first are used. Open it with the Atom Reader to have all."));
  }
  if (statedCount_ && *statedCount_ != static_cast<double>(rows)) {
    warnings.push_back(text("The dump says that it has ", *statedCount_,
                            " atoms, but has rows for ", rows,
                            ", which are used. Check that the file is whole."));
  }
}

} // namespace powercells
