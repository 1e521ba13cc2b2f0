/**
 * @class vtkPowerCellsFilter
 * @brief What the power diagram filters share: a density, a domain, seeds and a cost.
 *
 * Input 0 is an image (density and domain), points or a table (seeds), or a shape (domain). The
 * optional inputs 1 and 2 are seeds, and a shape that the domain is cut to, and 5 is a map of
 * friction. Output 0 holds the
 * cells, and output 1 their generators. The density array is chosen with SetInputArrayToProcess(0,
 * ...).
 *
 * Values are checked when the filter runs. Bad input gives one error and empty outputs.
 * docs/filters.md describes every property and array.
 */

#ifndef vtkPowerCellsFilter_h
#define vtkPowerCellsFilter_h

#include "PowerCellsFiltersModule.h"
#include "vtkPowerCellsSettings.h"

#include <vtkUnstructuredGridAlgorithm.h>

class vtkPolyData;

class POWERCELLSFILTERS_EXPORT vtkPowerCellsFilter : public vtkUnstructuredGridAlgorithm {
public:
  vtkTypeMacro(vtkPowerCellsFilter, vtkUnstructuredGridAlgorithm);

  enum DomainModes { INPUT, DENSITY_HULL, BOUNDS, SHAPE, DENSITY_SUPPORT, CURVED_SURFACE };
  enum GeographicModes { GEOGRAPHIC_NO, GEOGRAPHIC_YES, GEOGRAPHIC_AUTOMATIC };
  enum OutputTypes { CELLS, FACES, TRIANGULATION, SIMPLICES, NO_OUTPUT };
  enum CostFunctions { SURFACE, POWER_LAW, ENTROPY, FIXED, EXPRESSION, NONE };
  enum Starts { GREEDY, RANDOM };

  vtkPolyData* GetGeneratorsOutput();

  /** Whether input 0, as it was last updated, has voxels, 2D or 3D cells, or closed lines. */
  bool InputHasShape();

  /** Index 0 chooses the density's array; without a name it is the active scalars. Index 1 chooses
   * the array that gives s in the cost's expression, and index 2 that of the friction. */
  void SetInputArrayToProcess(int index, int port, int connection, int association,
                              const char* name) override;
  using Superclass::SetInputArrayToProcess;

  vtkPowerCellsInput(Seeds, 1);
  vtkPowerCellsList(CoordinateColumn);
  vtkPowerCellsInput(Domain, 2);
  vtkPowerCellsInput(Friction, 5);
  vtkPowerCellsList(MeanArray);
  vtkPowerCellsSettings(COMMON);
  vtkPowerCellsSettings(SEED);
  vtkPowerCellsSettings(DIAGRAM);

  vtkPowerCellsFilter(const vtkPowerCellsFilter&) = delete;
  void operator=(const vtkPowerCellsFilter&) = delete;

protected:
  /** The options are a member of the subclass. */
  explicit vtkPowerCellsFilter(powercells::DiagramOptions& options);
  ~vtkPowerCellsFilter() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  /** Calls the library. Exceptions become the filter's error. */
  virtual powercells::Diagram Solve(const powercells::Context& context) = 0;

  /** Adds to a copy of the options the arrays that were chosen, and inputs 1, 2 and 5. Returns
   * input 0. */
  powercells::Input ReadInputs(powercells::DiagramOptions& options);

private:
  powercells::DiagramOptions& Options;
  powercells::FilterState State;
};

#endif
