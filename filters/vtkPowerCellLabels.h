/**
 * @class vtkPowerCellLabels
 * @brief Marks each voxel, cell or point of a data set with the power cell that holds it.
 *
 * Input 0 is any data set, or blocks of them. Input 1 is the seeds: either output of a diagram
 * filter, whose periodicity then holds, or weighted points, or a table. The output is input 0 with
 * the array SeedId. Of cells that tie, the one with the lower SeedId wins.
 */

#ifndef vtkPowerCellLabels_h
#define vtkPowerCellLabels_h

#include "PowerCellsFiltersModule.h"
#include "vtkPowerCellsSettings.h"

#include <vtkPassInputTypeAlgorithm.h>

class POWERCELLSFILTERS_EXPORT vtkPowerCellLabels : public vtkPassInputTypeAlgorithm {
public:
  static vtkPowerCellLabels* New();
  vtkTypeMacro(vtkPowerCellLabels, vtkPassInputTypeAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Associations { CELLS, POINTS };

  vtkPowerCellsInput(Seeds, 1);
  vtkPowerCellsList(CoordinateColumn);
  vtkPowerCellsSettings(COMMON);
  vtkPowerCellsSettings(SEED);
  vtkPowerCellsSettings(LABEL);

  vtkPowerCellLabels(const vtkPowerCellLabels&) = delete;
  void operator=(const vtkPowerCellLabels&) = delete;

protected:
  vtkPowerCellLabels();
  ~vtkPowerCellLabels() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  powercells::LabelOptions Options;
  powercells::FilterState State;
};

#endif
