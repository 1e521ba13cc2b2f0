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
#include "vtkPowerCellsSeedProperties.h"

#include <vtkPassInputTypeAlgorithm.h>

#include <set>
#include <string>

class POWERCELLSFILTERS_EXPORT vtkPowerCellLabels : public vtkPassInputTypeAlgorithm,
                                                    private powercells::SeedProperties {
public:
  static vtkPowerCellLabels* New();
  vtkTypeMacro(vtkPowerCellLabels, vtkPassInputTypeAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Associations { CELLS, POINTS };

  vtkPowerCellsSeedPropertiesMacro();

  ///@{
  /** What is labelled. Cells go by their centres. */
  vtkSetMacro(Association, int);
  vtkGetMacro(Association, int);
  ///@}

  ///@{
  /** Whether to add the other arrays of the power cell too. */
  vtkSetMacro(CopyCellArrays, bool);
  vtkGetMacro(CopyCellArrays, bool);
  ///@}

  ///@{
  /** For seeds that are not a result: the axes along which the input's bounds are one period. */
  vtkSetVector3Macro(Periodic, int);
  vtkGetVector3Macro(Periodic, int);
  ///@}

  ///@{
  /** As in vtkPowerCellsFilter. */
  vtkSetMacro(NumberOfThreads, int);
  vtkGetMacro(NumberOfThreads, int);
  ///@}

  vtkPowerCellLabels(const vtkPowerCellLabels&) = delete;
  void operator=(const vtkPowerCellLabels&) = delete;

protected:
  vtkPowerCellLabels();
  ~vtkPowerCellLabels() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int Association = CELLS;
  bool CopyCellArrays = false;
  int Periodic[3] = {0, 0, 0};
  int NumberOfThreads = 0;

  bool WasAborted = false;
  std::set<std::string> SettingsUsed;
};

#endif
