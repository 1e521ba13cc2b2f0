/**
 * @class vtkFittedPowerDiagram
 * @brief The power diagram that best matches a labelled image.
 *
 * SetInputArrayToProcess(0, ...) chooses the labels.
 */

#ifndef vtkFittedPowerDiagram_h
#define vtkFittedPowerDiagram_h

#include "vtkPowerCellsAlgorithm.h"

class POWERCELLSFILTERS_EXPORT vtkFittedPowerDiagram : public vtkPowerCellsAlgorithm {
public:
  static vtkFittedPowerDiagram* New();
  vtkTypeMacro(vtkFittedPowerDiagram, vtkPowerCellsAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkPowerCellsSettings(COMMON);
  vtkPowerCellsSettings(FITTED);

  vtkFittedPowerDiagram(const vtkFittedPowerDiagram&) = delete;
  void operator=(const vtkFittedPowerDiagram&) = delete;

protected:
  vtkFittedPowerDiagram() = default;
  ~vtkFittedPowerDiagram() override = default;

  powercells::Diagram Solve(const powercells::Context& context) override;

private:
  powercells::FittedOptions Options;
};

#endif
