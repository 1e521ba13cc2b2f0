/**
 * @class vtkPrescribedMassDiagram
 * @brief Finds the weights that give each cell a chosen mass.
 *
 * This is semi-discrete optimal transport from the density to the seeds. The cost serves only to
 * report energies, and is NONE by default. Output 2 is a table of the iterations.
 */

#ifndef vtkPrescribedMassDiagram_h
#define vtkPrescribedMassDiagram_h

#include "vtkPowerCellsFilter.h"

class vtkTable;

class POWERCELLSFILTERS_EXPORT vtkPrescribedMassDiagram : public vtkPowerCellsFilter {
public:
  static vtkPrescribedMassDiagram* New();
  vtkTypeMacro(vtkPrescribedMassDiagram, vtkPowerCellsFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkTable* GetHistoryOutput();

  /** Seeds that never move and are never removed. Their ids come first. */
  vtkPowerCellsInput(FixedSeeds, 3);
  vtkPowerCellsSettings(ITERATION);
  vtkPowerCellsSettings(PRESCRIBED);

  vtkPrescribedMassDiagram(const vtkPrescribedMassDiagram&) = delete;
  void operator=(const vtkPrescribedMassDiagram&) = delete;

protected:
  vtkPrescribedMassDiagram();
  ~vtkPrescribedMassDiagram() override = default;

  powercells::Diagram Solve(const powercells::Context& context) override;

private:
  powercells::PrescribedMassOptions Options;
};

#endif
