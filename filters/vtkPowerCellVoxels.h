/**
 * @class vtkPowerCellVoxels
 * @brief Turns the result of a diagram filter into an image, as spectral solvers take grains.
 *
 * The image covers the bounds of the diagram's domain. Each voxel has the SeedId of the cell that
 * holds its centre, and that cell's place among all as `material`. Both are -1 outside the domain.
 */

#ifndef vtkPowerCellVoxels_h
#define vtkPowerCellVoxels_h

#include "PowerCellsFiltersModule.h"

#include <vtkImageAlgorithm.h>

class POWERCELLSFILTERS_EXPORT vtkPowerCellVoxels : public vtkImageAlgorithm {
public:
  static vtkPowerCellVoxels* New();
  vtkTypeMacro(vtkPowerCellVoxels, vtkImageAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /** The number of voxels along each axis. That across a 2D diagram is not used. */
  vtkSetVector3Macro(Dimensions, int);
  vtkGetVector3Macro(Dimensions, int);
  ///@}

  ///@{
  /** Whether to add the other arrays of the cells too. */
  vtkSetMacro(CopyCellArrays, bool);
  vtkGetMacro(CopyCellArrays, bool);
  ///@}

  ///@{
  /** As in vtkPowerCellsFilter. */
  vtkSetMacro(NumberOfThreads, int);
  vtkGetMacro(NumberOfThreads, int);
  ///@}

  vtkPowerCellVoxels(const vtkPowerCellVoxels&) = delete;
  void operator=(const vtkPowerCellVoxels&) = delete;

protected:
  vtkPowerCellVoxels() = default;
  ~vtkPowerCellVoxels() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int Dimensions[3] = {64, 64, 64};
  bool CopyCellArrays = false;
  int NumberOfThreads = 0;

  bool WasAborted = false;
};

#endif
