/**
 * @class vtkCentroidalPowerDiagram
 * @brief Minimises the cost of the cells plus the squared distance from the mass to its generators.
 *
 * The positions, the weights and the number of the cells all change, by the generalized Lloyd
 * algorithm of Bourne and Roper or by its acceleration. Output 2 is a table of the iterations.
 */

#ifndef vtkCentroidalPowerDiagram_h
#define vtkCentroidalPowerDiagram_h

#include "vtkPowerCellsFilter.h"

class vtkTable;

class POWERCELLSFILTERS_EXPORT vtkCentroidalPowerDiagram : public vtkPowerCellsFilter {
public:
  static vtkCentroidalPowerDiagram* New();
  vtkTypeMacro(vtkCentroidalPowerDiagram, vtkPowerCellsFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Methods { LLOYD, ACCELERATED, NEWTON };

  vtkTable* GetHistoryOutput();

  /** Seeds that never move and are never removed. Their ids come first. */
  vtkPowerCellsInput(FixedSeeds, 3);
  /** The only places at which the other generators may stand. */
  vtkPowerCellsInput(Candidates, 4);
  vtkPowerCellsSettings(ITERATION);
  vtkPowerCellsSettings(CENTROIDAL);

  vtkCentroidalPowerDiagram(const vtkCentroidalPowerDiagram&) = delete;
  void operator=(const vtkCentroidalPowerDiagram&) = delete;

protected:
  vtkCentroidalPowerDiagram();
  ~vtkCentroidalPowerDiagram() override = default;

  powercells::Diagram Solve(const powercells::Context& context) override;

private:
  powercells::CentroidalOptions Options;
};

#endif
