#pragma once

#include "data/Arrays.h"
#include "tables/TextLayout.h"

#include <Eigen/Core>

namespace powercells {

/// The first snapshot of a text dump of the LAMMPS simulator.
class LammpsDump {
public:
  /// Nothing if the text is no such dump. It must outlive the result.
  static std::optional<LammpsDump> in(std::string_view content);

  const TextLayout& atoms() const { return atoms_; }

  /// Gives the table of its atoms the box and its periodic axes, and columns x, y and z if it has
  /// scaled ones. Warns of what the file has beyond those rows, or lacks.
  void complete(Data& table, Warnings& warnings) const;

private:
  explicit LammpsDump(TextLayout atoms) : atoms_(std::move(atoms)) {}

  void readBox(const Fields& heading, TextRecords records);
  void unscale(Data& table) const;

  TextLayout atoms_;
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
