/**
 * @class vtkPowerCellsFilter
 * @brief What the power diagram filters share: a density, a domain, seeds and a cost.
 *
 * Input 0 is an image (density and domain), points or a table (seeds), or a shape (domain). The
 * optional inputs 1 and 2 are seeds, and a shape that the domain is cut to, and 5 is a map of
 * friction. SetInputArrayToProcess chooses the density with the index 0, the array that gives s in
 * the cost's expression with 1, and that of the friction with 2.
 */

#ifndef vtkPowerCellsFilter_h
#define vtkPowerCellsFilter_h

#include "vtkPowerCellsAlgorithm.h"

class POWERCELLSFILTERS_EXPORT vtkPowerCellsFilter : public vtkPowerCellsAlgorithm {
public:
  vtkTypeMacro(vtkPowerCellsFilter, vtkPowerCellsAlgorithm);

  enum DomainModes { INPUT, DENSITY_HULL, BOUNDS, SHAPE, DENSITY_SUPPORT, CURVED_SURFACE };
  enum GeographicModes { GEOGRAPHIC_NO, GEOGRAPHIC_YES, GEOGRAPHIC_AUTOMATIC };
  enum CostFunctions { SURFACE, POWER_LAW, ENTROPY, FIXED, EXPRESSION, NONE };
  enum Starts { GREEDY, RANDOM };

  /** Whether input 0, as it was last updated, has voxels, 2D or 3D cells, or closed lines. */
  bool InputHasShape();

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

  /** Adds to a copy of the options the arrays that were chosen, and inputs 1, 2 and 5. Returns
   * input 0. */
  powercells::Input ReadInputs(powercells::DiagramOptions& options);

private:
  powercells::DiagramOptions& Options;
};

#endif
