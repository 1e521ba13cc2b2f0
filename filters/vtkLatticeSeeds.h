/**
 * @class vtkLatticeSeeds
 * @brief Seeds on a lattice that tiles a box periodically, with optional noise.
 *
 * The output is vertices in double precision, with the point array Weight.
 */

#ifndef vtkLatticeSeeds_h
#define vtkLatticeSeeds_h

#include "PowerCellsFiltersModule.h"

#include <vtkPolyDataAlgorithm.h>

class POWERCELLSFILTERS_EXPORT vtkLatticeSeeds : public vtkPolyDataAlgorithm {
public:
  static vtkLatticeSeeds* New();
  vtkTypeMacro(vtkLatticeSeeds, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Lattices { TRIANGULAR, SQUARE, SIMPLE_CUBIC, BCC, FCC, HCP, A15, C15, DIAMOND };

  ///@{
  /**
   * So many conventional unit cells along each axis are stretched to fill the bounds. A 2D lattice
   * lies in the plane in which the bounds are flat, or else in that of the lowest z.
   */
  vtkSetMacro(Lattice, int);
  vtkGetMacro(Lattice, int);
  vtkSetVector3Macro(Repeats, int);
  vtkGetVector3Macro(Repeats, int);
  vtkSetVector6Macro(Bounds, double);
  vtkGetVector6Macro(Bounds, double);
  ///@}

  ///@{
  /** Standard deviations, in units of the mean spacing and of its square. */
  vtkSetMacro(PositionNoise, double);
  vtkGetMacro(PositionNoise, double);
  vtkSetMacro(WeightNoise, double);
  vtkGetMacro(WeightNoise, double);
  vtkSetMacro(RandomSeed, int);
  vtkGetMacro(RandomSeed, int);
  ///@}

  vtkLatticeSeeds(const vtkLatticeSeeds&) = delete;
  void operator=(const vtkLatticeSeeds&) = delete;

protected:
  vtkLatticeSeeds();
  ~vtkLatticeSeeds() override = default;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int Lattice = BCC;
  int Repeats[3] = {4, 4, 4};
  double Bounds[6] = {0, 1, 0, 1, 0, 1};
  double PositionNoise = 0;
  double WeightNoise = 0;
  int RandomSeed = 0;

  bool WasAborted = false;
};

#endif
