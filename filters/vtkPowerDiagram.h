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
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkPowerCellsSettings(PLAIN);

  vtkPowerDiagram(const vtkPowerDiagram&) = delete;
  void operator=(const vtkPowerDiagram&) = delete;

protected:
  vtkPowerDiagram();
  ~vtkPowerDiagram() override = default;

  powercells::Diagram Solve(const powercells::Context& context) override;

private:
  powercells::PowerDiagramOptions Options;
};

#endif
