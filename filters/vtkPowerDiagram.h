/**
 * @class vtkPowerDiagram
 * @brief The power diagram of the seeds as they are.
 *
 * A point x is in cell i where |x - x_i|^2 - w_i is least. The cost serves only to report energies,
 * and is NONE by default.
 */

#ifndef vtkPowerDiagram_h
#define vtkPowerDiagram_h

#include "vtkPowerCellsFilter.h"

class POWERCELLSFILTERS_EXPORT vtkPowerDiagram : public vtkPowerCellsFilter {
public:
  static vtkPowerDiagram* New();
  vtkTypeMacro(vtkPowerDiagram, vtkPowerCellsFilter);

  vtkPowerDiagram(const vtkPowerDiagram&) = delete;
  void operator=(const vtkPowerDiagram&) = delete;

protected:
  vtkPowerDiagram();
  ~vtkPowerDiagram() override = default;

  void Prepare(powercells::Request& request) const override;
  void Solve(powercells::FilterRun& run) override;
};

#endif
