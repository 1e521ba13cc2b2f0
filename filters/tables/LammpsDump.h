#pragma once

#include "data/Arrays.h"
#include "tables/TextLayout.h"
#include "tables/WordColumns.h"

#include <Eigen/Core>

namespace powercells {

/// The first snapshot of a text dump of the LAMMPS simulator.
class LammpsDump {
public:
  /// Nothing if the text is no such dump. It must outlive the result.
  static std::optional<LammpsDump> in(std::string_view content, std::int64_t firstLine = 1);

  /// Its atoms, with the box and its periodic axes, and columns x, y and z if it has scaled ones.
  Data table(const Execution& execution) const;

  /// Of what the file has beyond so many rows, or lacks.
  void warnOfOtherRows(Id rows, Warnings& warnings) const;

private:
  void readBox(const Fields& heading, TextRecords records);
  void unscale(Data& table) const;

  std::vector<WordColumn> columns_;
  std::string_view rows_;
  std::int64_t firstRow_ = 0;
  std::optional<double> statedCount_;
  bool hasMore_ = false;
  bool hasBox_ = false;
  /// 1 for each axis that repeats. Empty if the file does not say.
  std::vector<int> periodic_;
  Eigen::Vector3d corner_ = Eigen::Vector3d::Zero();
  /// As columns.
  Eigen::Matrix3d edges_ = Eigen::Matrix3d::Zero();
};

} // namespace powercells
