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

  ///@{
  /** Input 3: seeds that never move and are never removed. Their ids come first. */
  void SetFixedSeedsConnection(vtkAlgorithmOutput* seeds) { this->SetInputConnection(3, seeds); }
  void SetFixedSeedsData(vtkDataObject* seeds) { this->SetInputDataObject(3, seeds); }
  ///@}

  ///@{
  /**
   * The target masses, which are scaled to the total: an array of the seeds or, with an empty name,
   * random numbers whose logarithm has this standard deviation.
   */
  vtkSetStdStringFromCharMacro(MassArray);
  vtkGetCharFromStdStringMacro(MassArray);
  vtkSetMacro(LognormalSigma, double);
  vtkGetMacro(LognormalSigma, double);
  ///@}

  ///@{
  /** A fit stops after so many steps, or when no mass has a larger relative error than this. */
  vtkSetMacro(MaximumIterations, int);
  vtkGetMacro(MaximumIterations, int);
  vtkSetMacro(MassTolerance, double);
  vtkGetMacro(MassTolerance, double);
  ///@}

  ///@{
  /** Times to move the seeds to their centroids and fit again. */
  vtkSetMacro(CentroidalSteps, int);
  vtkGetMacro(CentroidalSteps, int);
  ///@}

  ///@{
  /** Whether the seeds are measured centroids, which those of the cells are to come near. */
  vtkSetMacro(FitCentroids, bool);
  vtkGetMacro(FitCentroids, bool);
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

  vtkPrescribedMassDiagram(const vtkPrescribedMassDiagram&) = delete;
  void operator=(const vtkPrescribedMassDiagram&) = delete;

protected:
  vtkPrescribedMassDiagram();
  ~vtkPrescribedMassDiagram() override = default;

  void Prepare(powercells::Request& request) const override;
  void Solve(powercells::FilterRun& run) override;

private:
  std::string MassArray;
  double LognormalSigma = 0;
  int MaximumIterations = 1000;
  double MassTolerance = 1e-6;
  int CentroidalSteps = 0;
  bool FitCentroids = false;
  double TimeLimit = 0;
  bool KeepGeneratorsInside = true;
};

#endif
