/**
 * @class vtkLatticeSeeds
 * @brief Seeds on a lattice that tiles a box periodically, with optional noise.
 *
 * The output is vertices in double precision, with the point array Weight.
 */

#ifndef vtkLatticeSeeds_h
#define vtkLatticeSeeds_h

#include "PowerCellsFiltersModule.h"
#include "vtkPowerCellsSettings.h"

#include <vtkPolyDataAlgorithm.h>

class POWERCELLSFILTERS_EXPORT vtkLatticeSeeds : public vtkPolyDataAlgorithm {
public:
  static vtkLatticeSeeds* New();
  vtkTypeMacro(vtkLatticeSeeds, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Lattices { TRIANGULAR, SQUARE, SIMPLE_CUBIC, BCC, FCC, HCP, A15, C15, DIAMOND };

  vtkPowerCellsSettings(LATTICE);

  vtkLatticeSeeds(const vtkLatticeSeeds&) = delete;
  void operator=(const vtkLatticeSeeds&) = delete;

protected:
  vtkLatticeSeeds();
  ~vtkLatticeSeeds() override = default;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  powercells::LatticeOptions Options;
  powercells::FilterState State;
};

#endif
