/**
 * @file vtkPowerCellsSeedProperties.h
 * @brief The properties that tell how to read seeds, for every filter that takes them.
 *
 * Those filters derive from different algorithms, and VTK's wrappers know only one base class. So a
 * filter takes the values from a private base, and their accessors from a macro.
 */

#ifndef vtkPowerCellsSeedProperties_h
#define vtkPowerCellsSeedProperties_h

#include <vtkIndent.h>
#include <vtkSetGet.h>

#include <ostream>
#include <string>
#include <vector>

namespace powercells {

struct SeedProperties {
  /** An empty name means "Weight", where there is one. */
  std::string WeightArray;
  bool WeightsAreRadii = false;
  /** The two or three columns of a table that hold the coordinates. With none, usual names do. */
  std::vector<std::string> CoordinateColumns;

  void PrintSeedProperties(std::ostream& os, vtkIndent indent) const {
    os << indent << "WeightArray: " << this->WeightArray << "\n"
       << indent << "WeightsAreRadii: " << this->WeightsAreRadii << "\n";
  }
};

} // namespace powercells

#define vtkPowerCellsSeedPropertiesMacro()                                                         \
  void SetSeedsConnection(vtkAlgorithmOutput* seeds) {                                             \
    this->SetInputConnection(1, seeds);                                                            \
  }                                                                                                \
  void SetSeedsData(vtkDataObject* seeds) {                                                        \
    this->SetInputDataObject(1, seeds);                                                            \
  }                                                                                                \
  void AddCoordinateColumn(const char* name) {                                                     \
    this->CoordinateColumns.emplace_back(name != nullptr ? name : "");                             \
    this->Modified();                                                                              \
  }                                                                                                \
  void ClearCoordinateColumns() {                                                                  \
    this->CoordinateColumns.clear();                                                               \
    this->Modified();                                                                              \
  }                                                                                                \
  vtkSetStdStringFromCharMacro(WeightArray);                                                       \
  vtkGetCharFromStdStringMacro(WeightArray);                                                       \
  vtkSetMacro(WeightsAreRadii, bool);                                                              \
  vtkGetMacro(WeightsAreRadii, bool)

#endif
