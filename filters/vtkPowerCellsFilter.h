/**
 * @class vtkPowerCellsFilter
 * @brief What the power diagram filters share: a density, a domain, seeds and a cost.
 *
 * Input 0 is an image (density and domain), points or a table (seeds), or a shape (domain). The
 * optional inputs 1 and 2 are seeds, and a shape that the domain is cut to. Output 0 holds the
 * cells, and output 1 their generators. The density array is chosen with SetInputArrayToProcess(0,
 * ...).
 *
 * Values are checked when the filter runs. Bad input gives one error and empty outputs.
 * docs/filters.md describes every property and array.
 */

#ifndef vtkPowerCellsFilter_h
#define vtkPowerCellsFilter_h

#include "PowerCellsFiltersModule.h"
#include "vtkPowerCellsSeedProperties.h"

#include <vtkUnstructuredGridAlgorithm.h>

#include <memory>
#include <set>
#include <string>
#include <vector>

class vtkPolyData;

namespace powercells {
struct FilterRun;
/// For subclasses that override Solve under the name that 0.1.0 gave its argument.
using Job = FilterRun;
class Memo;
struct Request;
} // namespace powercells

class POWERCELLSFILTERS_EXPORT vtkPowerCellsFilter : public vtkUnstructuredGridAlgorithm,
                                                     private powercells::SeedProperties {
public:
  vtkTypeMacro(vtkPowerCellsFilter, vtkUnstructuredGridAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum DomainModes { INPUT, DENSITY_HULL, BOUNDS, SHAPE, DENSITY_SUPPORT, CURVED_SURFACE };
  enum GeographicModes { GEOGRAPHIC_NO, GEOGRAPHIC_YES, GEOGRAPHIC_AUTOMATIC };
  enum OutputTypes { CELLS, FACES, TRIANGULATION, SIMPLICES };
  enum CostFunctions { SURFACE, POWER_LAW, ENTROPY, FIXED, EXPRESSION, NONE };

  vtkPowerCellsSeedPropertiesMacro();

  void SetDomainConnection(vtkAlgorithmOutput* domain) { this->SetInputConnection(2, domain); }
  void SetDomainData(vtkDataObject* domain) { this->SetInputDataObject(2, domain); }
  vtkPolyData* GetGeneratorsOutput();

  /** Whether input 0, as it was last updated, has voxels, 2D or 3D cells, or closed lines. */
  bool InputHasShape();

  /** Index 0 chooses the density's array; without a name it is the active scalars. Index 1 chooses
   * the array that gives s in the cost's expression. */
  void SetInputArrayToProcess(int index, int port, int connection, int association,
                              const char* name) override;
  using Superclass::SetInputArrayToProcess;

  ///@{
  /** How the image's values become the density. */
  vtkSetMacro(UniformDensity, bool);
  vtkGetMacro(UniformDensity, bool);
  vtkSetMacro(InvertDensity, bool);
  vtkGetMacro(InvertDensity, bool);
  vtkSetMacro(ClampNegativeDensity, bool);
  vtkGetMacro(ClampNegativeDensity, bool);
  vtkSetMacro(FlipDensity, bool);
  vtkGetMacro(FlipDensity, bool);
  vtkSetMacro(ValuesAreTotals, bool);
  vtkGetMacro(ValuesAreTotals, bool);
  vtkSetMacro(PointsAreDensity, bool);
  vtkGetMacro(PointsAreDensity, bool);
  ///@}

  ///@{
  /** The domain. Bounds and BoxTilt apply in the mode BOUNDS. */
  vtkSetMacro(DomainMode, int);
  vtkGetMacro(DomainMode, int);
  vtkSetVector6Macro(Bounds, double);
  vtkGetVector6Macro(Bounds, double);
  vtkSetVector3Macro(BoxTilt, double);
  vtkGetVector3Macro(BoxTilt, double);
  vtkSetVector3Macro(Periodic, int);
  vtkGetVector3Macro(Periodic, int);
  ///@}

  ///@{
  /** The seeds that are drawn if none are given. -1 draws the ideal number for Lambda. */
  vtkSetMacro(NumberOfSeeds, int);
  vtkGetMacro(NumberOfSeeds, int);
  vtkSetMacro(RandomSeed, int);
  vtkGetMacro(RandomSeed, int);
  ///@}

  ///@{
  /** The cost of a cell. A Lambda of -1 makes the number of seeds the ideal number of cells. */
  vtkSetMacro(CostFunction, int);
  vtkGetMacro(CostFunction, int);
  vtkSetMacro(Lambda, double);
  vtkGetMacro(Lambda, double);
  vtkSetMacro(Exponent, double);
  vtkGetMacro(Exponent, double);
  vtkSetStdStringFromCharMacro(CostExpression);
  vtkGetCharFromStdStringMacro(CostExpression);
  ///@}

  ///@{
  /** The power of the distance that transport costs, whether x and y are degrees on the globe, and
   * the relative error allowed in a curved cell's integrals, or 0 for the usual one. */
  vtkSetMacro(DistanceExponent, double);
  vtkGetMacro(DistanceExponent, double);
  vtkSetMacro(Geographic, int);
  vtkGetMacro(Geographic, int);
  vtkSetMacro(CurveTolerance, double);
  vtkGetMacro(CurveTolerance, double);
  ///@}

  ///@{
  /** What output 0 holds: the cells, each face once, the dual triangulation, or simplices that fill
   * the cells. */
  vtkSetMacro(OutputType, int);
  vtkGetMacro(OutputType, int);
  ///@}

  ///@{
  /** Smaller faces are left out of NumberOfNeighbors and of the output FACES. */
  vtkSetMacro(MinimumFaceArea, double);
  vtkGetMacro(MinimumFaceArea, double);
  ///@}

  ///@{
  /** The arrays of the input whose means over each cell are output, as NAME_Mean. */
  void AddMeanArray(const char* name);
  void ClearMeanArrays();
  ///@}

  ///@{
  /** Whether to cut periodic cells at the box, and move the pieces inside. */
  vtkSetMacro(WrapPeriodicCells, bool);
  vtkGetMacro(WrapPeriodicCells, bool);
  ///@}

  ///@{
  /** 0 means all that the process may use. The result does not depend on it. */
  vtkSetMacro(NumberOfThreads, int);
  vtkGetMacro(NumberOfThreads, int);
  ///@}

  vtkPowerCellsFilter(const vtkPowerCellsFilter&) = delete;
  void operator=(const vtkPowerCellsFilter&) = delete;

protected:
  vtkPowerCellsFilter();
  ~vtkPowerCellsFilter() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  ///@{
  /** The subclass's part of a run: checking its properties, and filling the outputs. Exceptions
   * become the filter's error. */
  virtual void Prepare(powercells::Request& request) const = 0;
  virtual void Solve(powercells::FilterRun& run) = 0;
  ///@}

private:
  powercells::Request MakeRequest();

  bool UniformDensity = false;
  bool InvertDensity = false;
  bool ClampNegativeDensity = false;
  bool FlipDensity = false;
  bool ValuesAreTotals = false;
  bool PointsAreDensity = false;
  int DomainMode = SHAPE;
  double Bounds[6] = {0, 1, 0, 1, 0, 1};
  double BoxTilt[3] = {0, 0, 0};
  int Periodic[3] = {0, 0, 0};
  int NumberOfSeeds = 100;
  int RandomSeed = 0;
  int CostFunction = SURFACE;
  double Lambda = -1;
  double Exponent = 0.5;
  std::string CostExpression = "sqrt(m)";
  double DistanceExponent = 2;
  int Geographic = GEOGRAPHIC_AUTOMATIC;
  double CurveTolerance = 0;
  int OutputType = CELLS;
  double MinimumFaceArea = 0;
  std::vector<std::string> MeanArrays;
  bool WrapPeriodicCells = false;
  int NumberOfThreads = 0;

  bool WasAborted = false;
  std::set<std::string> SettingsUsed;
  std::unique_ptr<powercells::Memo> LastSolution;
};

#endif
