#pragma once

#include "powercells.hpp"

// The settings of powercells.hpp as a list, to check, set and describe them by their names.
namespace powercells {

/// Far inside the range of doubles, so that no integral overflows or underflows.
constexpr double largestValue = 1e100;
constexpr int largestInt = std::numeric_limits<int>::max();

/// A member of some options, which must outlive it.
struct Setting {
  const char* name;
  std::optional<std::array<double, 2>> range;
  /// As the panel shows them.
  Names choices{};

  /// It is numbers, or a text, or a list of texts.
  Array numbers{};
  std::string* text = nullptr;
  Names* list = nullptr;
  /// If the text names an array of Input.
  std::optional<Associations>* association = nullptr;

  /// Both throw InputError for what is not of its kind.
  void set(const std::vector<double>& values) const;
  void setTexts(const Names& texts) const;
};

std::vector<Setting> settingsOf(PowerDiagramOptions& options);
std::vector<Setting> settingsOf(CentroidalOptions& options);
std::vector<Setting> settingsOf(PrescribedMassOptions& options);
std::vector<Setting> settingsOf(FittedOptions& options);
std::vector<Setting> settingsOf(LabelOptions& options);
std::vector<Setting> settingsOf(VoxelOptions& options);
std::vector<Setting> settingsOf(FiniteVolumeOptions& options);
std::vector<Setting> settingsOf(LatticeOptions& options);
std::vector<Setting> settingsOf(ReaderOptions& options);
std::vector<Setting> settingsOf(WriterOptions& options);

/// Throws InputError if there is none.
const Setting& named(std::string_view name, const std::vector<Setting>& settings);

/// Each throws InputError for a value that is out of its range.
void checkRanges(const std::vector<Setting>& settings);
void checkRange(const char* subject, double value, double lowest, double highest);

std::string jsonOf(const std::vector<Setting>& settings);

/// Messages have the names of settings and inputs in backticks. This writes them as the caller
/// does.
std::string spelled(std::string message, const Context& context);

/// With spaces between its words, as the panel shows it.
std::string labelOf(const std::string& name);
/// In snake case, and clear of Python's own words.
std::string keywordOf(const std::string& name);

} // namespace powercells
