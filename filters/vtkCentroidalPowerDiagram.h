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

  ///@{
  /** Input 3: seeds that never move and are never removed. Their ids come first. */
  void SetFixedSeedsConnection(vtkAlgorithmOutput* seeds) { this->SetInputConnection(3, seeds); }
  void SetFixedSeedsData(vtkDataObject* seeds) { this->SetInputDataObject(3, seeds); }
  ///@}

  ///@{
  /** LLOYD is the paper's Algorithm 1, step for step. NEWTON uses second derivatives. */
  vtkSetMacro(Method, int);
  vtkGetMacro(Method, int);
  ///@}

  ///@{
  /** The solver stops after this many steps, or when the residual is at most the tolerance. */
  vtkSetMacro(MaximumIterations, int);
  vtkGetMacro(MaximumIterations, int);
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  ///@}

  ///@{
  /** Whether to adjust Lambda until the result has as many cells as there are seeds. */
  vtkSetMacro(FitLambda, bool);
  vtkGetMacro(FitLambda, bool);
  ///@}

  ///@{
  /** Bounds on every cell's mass, where 0 is none, and an array of the seeds' own greatest masses.
   */
  vtkSetMacro(MinimumMass, double);
  vtkGetMacro(MinimumMass, double);
  vtkSetMacro(MaximumMass, double);
  vtkGetMacro(MaximumMass, double);
  vtkSetStdStringFromCharMacro(CapacityArray);
  vtkGetCharFromStdStringMacro(CapacityArray);
  ///@}

  ///@{
  /** The search for a lower minimum: random starts, and rounds of disturbing the best state. */
  vtkSetMacro(NumberOfStarts, int);
  vtkGetMacro(NumberOfStarts, int);
  vtkSetMacro(AnnealingRounds, int);
  vtkGetMacro(AnnealingRounds, int);
  ///@}

  ///@{
  /** How many of the lowest modes of the Hessian to output. */
  vtkSetMacro(NumberOfModes, int);
  vtkGetMacro(NumberOfModes, int);
  ///@}

  ///@{
  /** The row of the history to output; -1 for the last. Changing it does not solve again. */
  vtkSetMacro(ShowIteration, int);
  vtkGetMacro(ShowIteration, int);
  ///@}

  ///@{
  /** Whether a generator moves to the domain's nearest point to its centroid, or to the centroid.
   */
  vtkSetMacro(KeepGeneratorsInside, bool);
  vtkGetMacro(KeepGeneratorsInside, bool);
  ///@}

  ///@{
  /** Seconds after which the best state so far is output, with a warning. 0 means no limit. */
  vtkSetMacro(TimeLimit, double);
  vtkGetMacro(TimeLimit, double);
  ///@}

  vtkCentroidalPowerDiagram(const vtkCentroidalPowerDiagram&) = delete;
  void operator=(const vtkCentroidalPowerDiagram&) = delete;

protected:
  vtkCentroidalPowerDiagram();
  ~vtkCentroidalPowerDiagram() override = default;

  void Prepare(powercells::Request& request) const override;
  void Solve(powercells::FilterRun& run) override;

private:
  int Method = ACCELERATED;
  int MaximumIterations = 100000;
  double Tolerance = 1e-4;
  bool FitLambda = false;
  double MinimumMass = 0;
  double MaximumMass = 0;
  std::string CapacityArray;
  int NumberOfStarts = 1;
  int AnnealingRounds = 0;
  int NumberOfModes = 0;
  int ShowIteration = -1;
  double TimeLimit = 0;
  bool KeepGeneratorsInside = true;
};

#endif
