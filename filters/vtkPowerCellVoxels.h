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
#include "vtkPowerCellsSettings.h"

#include <vtkImageAlgorithm.h>

class POWERCELLSFILTERS_EXPORT vtkPowerCellVoxels : public vtkImageAlgorithm {
public:
  static vtkPowerCellVoxels* New();
  vtkTypeMacro(vtkPowerCellVoxels, vtkImageAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkPowerCellsSettings(COMMON);
  vtkPowerCellsSettings(VOXEL);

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
  powercells::VoxelOptions Options;
  powercells::FilterState State;
};

#endif
