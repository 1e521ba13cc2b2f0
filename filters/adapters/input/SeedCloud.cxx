#include "adapters/input/SeedCloud.h"

#include "adapters/input/CloudShares.h"
#include "adapters/input/EarlierResult.h"
#include "adapters/input/Molecules.h"
#include "adapters/input/Polygons.h"
#include "adapters/maps/CoordinateSystem.h"
#include "adapters/maps/VectorReader.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/CellDimension.h"
#include "adapters/pipeline/CheckedPoints.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/RowCopying.h"
#include "adapters/tables/DelimitedFile.h"
#include "adapters/tables/TableInput.h"
#include "adapters/tables/TextFields.h"
#include "geometry/Welding.h"
#include "support/Error.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkIntArray.h>
#include <vtkMolecule.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTable.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace powercells {
namespace {

/// The readers of maps give the attributes of a point to its vertex cell.
void addArraysOfVertices(vtkDataSet* block, vtkFieldData* arrays) {
  vtkFieldData* attributes = block->GetCellData();
  std::vector<vtkIdType> cells(attributes->GetNumberOfArrays() > 0 ? block->GetNumberOfPoints() : 0,
                               -1);
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < block->GetNumberOfCells() && !cells.empty(); ++cell) {
    if (const int type = block->GetCellType(cell); type != VTK_VERTEX && type != VTK_POLY_VERTEX) {
      return;
    }
    block->GetCellPoints(cell, ids);
    for (const vtkIdType point : *ids.Get()) {
      cells[point] = cell;
    }
  }
  if (std::count(cells.begin(), cells.end(), -1) == 0) {
    copyRows(completeArraysOfCells(block), cells.data(), count(cells), arrays, count(cells));
  }
}

std::vector<bool> cornersOfOwnCells(vtkDataSet* block) {
  std::vector<bool> isCorner(block->GetNumberOfPoints());
  vtkUnsignedCharArray* ghosts = block->GetCellGhostArray();
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < block->GetNumberOfCells(); ++cell) {
    if (ghosts == nullptr || (ghosts->GetValue(cell) & vtkDataSetAttributes::DUPLICATECELL) == 0) {
      block->GetCellPoints(cell, ids);
      for (const vtkIdType point : *ids.Get()) {
        isCorner[point] = true;
      }
    }
  }
  return isCorner;
}

Cloud cloudOfBlock(vtkDataSet* block, int mostPoints, bool dropsHidden) {
  vtkDataArray* generators = block->GetCellData()->GetArray("Generator");
  const bool isResult = generators != nullptr && generators->GetNumberOfComponents() == 3;
  auto* pointSet = vtkPointSet::SafeDownCast(block);
  if (!isResult && block->GetNumberOfPoints() > mostPoints) {
    throw InputError("Seeds has ", block->GetNumberOfPoints(), " points, and the limit is ",
                     mostPoints, ". Use fewer.");
  }
  Cloud cloud = block;
  if (isResult) {
    cloud = cloudOf(generators, block->GetCellData(), block->GetFieldData());
  } else if (pointSet != nullptr) {
    cloud = cloudOf(pointSet->GetPoints()->GetData(), block->GetPointData(), block->GetFieldData());
    addArraysOfVertices(block, cloud->GetPointData());
  }
  vtkUnsignedCharArray* ghosts = cloud->GetPointGhostArray();
  const PointMask mask(cloud);
  if (ghosts == nullptr && cloud != block && !(dropsHidden && mask.mayHide())) {
    return cloud;
  }
  // Two pieces of a mesh may each mark a point as the other's. They are joined by place later.
  const std::vector<bool> isCorner = ghosts != nullptr && !isResult && cellDimensionOf(block) >= 2
                                         ? cornersOfOwnCells(block)
                                         : std::vector<bool>(cloud->GetNumberOfPoints());
  std::vector<vtkIdType> owned;
  for (vtkIdType row = 0; row < cloud->GetNumberOfPoints(); ++row) {
    if ((ghosts == nullptr || isCorner[row] ||
         (ghosts->GetValue(row) & vtkDataSetAttributes::DUPLICATEPOINT) == 0) &&
        !(dropsHidden && mask.hides(row))) {
      owned.push_back(row);
    }
  }
  return someOf(cloud, owned);
}

/// Numbers the pieces of a mesh, for as long as they are being joined.
constexpr const char* pieceArray = "PowerCellsPiece";

/// The pieces of a mesh each have the points between them. Those of the first count.
Cloud withoutSharedPoints(vtkDataSet* cloud, const char* name, const Execution& execution) {
  const vtkSmartPointer<vtkDataArray> pieces = cloud->GetPointData()->GetArray(pieceArray);
  cloud->GetPointData()->RemoveArray(pieceArray);
  const std::vector<Point> points = pointsOf(cloud, name);
  // Each piece may have rounded them to single precision by itself.
  const std::vector<int> firsts =
      firstNearEach<3>(points, 2e-7 * boundsOf(points).sizes().norm(), execution);
  std::vector<vtkIdType> kept;
  for (int row = 0; row < count(points); ++row) {
    if (!(pieces->GetComponent(firsts[row], 0) < pieces->GetComponent(row, 0))) {
      kept.push_back(row);
    }
  }
  return someOf(cloud, kept);
}

/// Reads the blocks of one input.
class CloudReader {
public:
  CloudReader(const Source& source, const SeedSettings& settings, bool mayStayInShares,
              Warnings& warnings, const Execution& execution)
      : source_(source), settings_(settings), mayStayInShares_(mayStayInShares),
        warnings_(warnings), execution_(execution), ranks_(execution.ranks()) {}

  SeedCloud read() {
    const VectorReader reader(source_);
    const bool areFeatures = reader.partsFeatures();
    const bool saysDegrees = CoordinateSystem{reader.coordinateSystem()}.isInDegrees();
    for (vtkDataObject* block : blocksOf(source_.data)) {
      execution_.checkpoint();
      if (auto* molecule = vtkMolecule::SafeDownCast(block)) {
        if (molecule->GetNumberOfAtoms() > 0) {
          addPoints(atomsOf(molecule));
        }
      } else if (auto* table = vtkTable::SafeDownCast(block)) {
        addTable(table);
      } else {
        for (vtkDataSet* set : dataSetsOf(block, source_.name)) {
          addPoints(settings_.polygonsArePoints && holdsPolygons(set)
                        ? centroidsOfPolygons(set, areFeatures,
                                              saysDegrees && fitsInDegrees(boundsOfPoints(set)))
                        : Cloud(set));
        }
      }
    }
    const double unplaced = ranks_.sumOf(unplacedCount_);
    if (unplaced > 0 && unplaced < ranks_.sumOf(count(parts_))) {
      throw InputError("Some blocks of the seeds have coordinates, and some only sizes. Give "
                       "coordinates to all or to none.");
    }
    join();
    readNumbersInText();
    cloud_.arePlaced = unplaced == 0;
    const std::vector<char> names = ranks_.gather(
        std::vector<char>(cloud_.guessedWeights.begin(), cloud_.guessedWeights.end()));
    cloud_.guessedWeights = cloud_.guessedWeights.empty() ? std::string(names.begin(), names.end())
                                                          : cloud_.guessedWeights;
    return cloud_;
  }

private:
  void addPoints(const Cloud& block) {
    // A process may have to hand on more than it could keep.
    parts_.push_back(cloudOfBlock(block, mayStayInShares_ ? VTK_INT_MAX : largestSeedCount,
                                  settings_.dropsHiddenPoints));
    if (!isAResult(parts_.back()) && cellDimensionOf(block) >= 2) {
      meshParts_.push_back(parts_.back());
    }
  }

  void addTable(vtkTable* given) {
    const vtkSmartPointer<vtkTable> table =
        given == source_.data && ranks_.own() == 0
            ? asTheFileHasIt(given, source_.producer, settings_, warnings_, execution_)
            : vtkSmartPointer(given);
    if (table == given) {
      refuseShiftedColumns(table);
    }
    if (table->GetNumberOfRows() == 0) {
      return;
    }
    const TableSeeds seeds = seedsOfTable(table, settings_, source_.name, warnings_);
    unplacedCount_ += seeds.arePlaced ? 0 : 1;
    cloud_.guessedWeights = seeds.guessedWeights;
    parts_.push_back(cloudOf(seeds.positions, seeds.arrays, table->GetFieldData()));
    if (seeds.areInDegrees) {
      CoordinateSystem::degrees().writeTo(parts_.back()->GetFieldData());
    }
  }

  /// Those of all processes, or only a share of them.
  void join() {
    std::vector<std::string> lost;
    vtkIdType size = 0;
    for (const Cloud& part : parts_) {
      size += part->GetNumberOfPoints();
    }
    const bool wantsShares = mayStayInShares_ && ranks_.totalOf(size) >= fewestSeedsToDivide;
    const std::vector<std::int64_t> firstPieces = ranks_.startsOfRuns(count(meshParts_));
    Cloud& all = cloud_.points;
    if (firstPieces.back() > 1) {
      for (int k = 0; k < count(meshParts_); ++k) {
        const vtkIdType rows = meshParts_[k]->GetNumberOfPoints();
        std::fill_n(addArray<vtkIntArray>(meshParts_[k]->GetPointData(), pieceArray, rows), rows,
                    firstPieces[ranks_.own()] + k);
      }
      all = withoutSharedPoints(gathered(parts_, ranks_, lost), source_.name, execution_);
      if (wantsShares) {
        const Ranks::Share share = ranks_.shareOf(static_cast<int>(all->GetNumberOfPoints()));
        std::vector<vtkIdType> rows(share.size());
        std::iota(rows.begin(), rows.end(), share.begin);
        all = someOf(all, rows);
      }
    } else {
      all = wantsShares ? shareOf(gathered(parts_, oneRank, lost), ranks_, lost)
                        : gathered(parts_, ranks_, lost);
    }
    cloud_.isShare = wantsShares;
    if (wantsShares && isAResult(all)) {
      all = inRangesOf("SeedId", all, execution_);
    }
    all = rejoined(all, ranks_.size() > 1);
    warnOfLostArrays(lost, warnings_);
  }

  /// The reader of maps gives integers of 64 bits as text.
  void readNumbersInText() const {
    for (const std::string& name : namesOfNumbers(settings_)) {
      vtkAbstractArray* array = cloud_.points->GetPointData()->GetAbstractArray(name.c_str());
      if (array != nullptr && array->IsNumeric() == 0 && array->GetNumberOfComponents() == 1) {
        if (const auto numbers = numbersIn(array, '.').values) {
          cloud_.points->GetPointData()->AddArray(numbers);
        }
      }
    }
  }

  const Source& source_;
  const SeedSettings& settings_;
  bool mayStayInShares_;
  Warnings& warnings_;
  const Execution& execution_;
  const Ranks& ranks_;
  std::vector<Cloud> parts_;
  /// Those of them that are the points of 2D or 3D cells.
  std::vector<Cloud> meshParts_;
  int unplacedCount_ = 0;
  SeedCloud cloud_;
};

} // namespace

void warnOfLostArrays(const std::vector<std::string>& names, Warnings& warnings) {
  for (const std::string& name : std::set(names.begin(), names.end())) {
    warnings.push_back(text("The array \"", name, "\" has more components for some seeds than for ",
                            "others, so only the first have its values. Rename it for the rest."));
  }
}

SeedCloud seedCloudOf(const Source& source, const SeedSettings& settings, Warnings& warnings,
                      const Execution& execution, bool mayStayInShares) {
  VectorReader(source).checkGeometry();
  return CloudReader(source, settings, mayStayInShares, warnings, execution).read();
}

} // namespace powercells
