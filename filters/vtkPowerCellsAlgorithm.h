/**
 * @class vtkPowerCellsAlgorithm
 * @brief The pipeline of a filter whose outputs are cells, their generators and maybe a history.
 *
 * Values are checked when the filter runs. Bad input gives one error and empty outputs.
 * docs/filters.md describes every property and array.
 */

#ifndef vtkPowerCellsAlgorithm_h
#define vtkPowerCellsAlgorithm_h

#include "PowerCellsFiltersModule.h"
#include "vtkPowerCellsSettings.h"

#include <vtkUnstructuredGridAlgorithm.h>

#include <map>

class vtkPolyData;

class POWERCELLSFILTERS_EXPORT vtkPowerCellsAlgorithm : public vtkUnstructuredGridAlgorithm {
public:
  vtkTypeMacro(vtkPowerCellsAlgorithm, vtkUnstructuredGridAlgorithm);

  enum OutputTypes { CELLS, FACES, TRIANGULATION, SIMPLICES, NO_OUTPUT };

  vtkPolyData* GetGeneratorsOutput();

  /** Without a name, the array is the active scalars or none. */
  void SetInputArrayToProcess(int index, int port, int connection, int association,
                              const char* name) override;
  using Superclass::SetInputArrayToProcess;

  vtkPowerCellsAlgorithm(const vtkPowerCellsAlgorithm&) = delete;
  void operator=(const vtkPowerCellsAlgorithm&) = delete;

protected:
  vtkPowerCellsAlgorithm();
  ~vtkPowerCellsAlgorithm() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  /** Calls the library. Exceptions become the filter's error. */
  virtual powercells::Diagram Solve(const powercells::Context& context) = 0;

  powercells::ArrayName ChosenArray(int index);

private:
  std::map<int, std::string> ArrayNames;
  powercells::FilterState State;
};

#endif
