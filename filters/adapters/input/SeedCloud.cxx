#include "adapters/input/SeedCloud.h"

#include "adapters/input/CloudShares.h"
#include "adapters/input/Molecules.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/PieceArrays.h"
#include "adapters/pipeline/RowCopying.h"
#include "adapters/tables/DelimitedFile.h"
#include "adapters/tables/TableInput.h"
#include "support/Error.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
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
  vtkNew<vtkFieldData> complete;
  for (int k = 0; k < attributes->GetNumberOfArrays(); ++k) {
    if (attributes->GetAbstractArray(k)->GetNumberOfTuples() == block->GetNumberOfCells()) {
      complete->AddArray(attributes->GetAbstractArray(k));
    }
  }
  if (std::count(cells.begin(), cells.end(), -1) == 0) {
    copyRows(complete, cells.data(), count(cells), arrays, count(cells));
  }
}

Cloud cloudOfBlock(vtkDataSet* block, int mostPoints) {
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
  if (ghosts == nullptr && cloud != block) {
    return cloud;
  }
  std::vector<vtkIdType> owned;
  for (vtkIdType row = 0; row < cloud->GetNumberOfPoints(); ++row) {
    if (ghosts == nullptr || (ghosts->GetValue(row) & vtkDataSetAttributes::DUPLICATEPOINT) == 0) {
      owned.push_back(row);
    }
  }
  return someOf(cloud, owned);
}

/// Adds a piece of a wrapped cell to the sums of the whole.
void addPiece(vtkFieldData* pieces, vtkIdType piece, vtkFieldData* cells, vtkIdType cell) {
  for (const char* name : arraysOfPieces) {
    if (vtkDataArray* sums = cells->GetArray(name)) {
      sums->SetComponent(
          cell, 0, sums->GetComponent(cell, 0) + pieces->GetArray(name)->GetComponent(piece, 0));
    }
  }
}

bool isAResult(vtkDataSet* cloud) {
  return cloud->GetPointData()->GetArray("SeedId") != nullptr &&
         cloud->GetPointData()->HasArray("Generator") != 0;
}

/// An earlier result with one row for each cell, however it was wrapped or shared out.
Cloud rejoined(vtkDataSet* cloud, bool wasShared) {
  if (!isAResult(cloud)) {
    return cloud;
  }
  vtkDataArray* ids = cloud->GetPointData()->GetArray("SeedId");
  const auto idOf = [ids](vtkIdType row) { return ids->GetComponent(row, 0); };
  const auto isSameCell = [&](vtkIdType a, vtkIdType b) {
    return idOf(a) == idOf(b) && Point(cloud->GetPoint(a)) == Point(cloud->GetPoint(b));
  };
  std::vector<vtkIdType> rows(cloud->GetNumberOfPoints());
  std::iota(rows.begin(), rows.end(), 0);
  if (wasShared) {
    std::stable_sort(rows.begin(), rows.end(), [&](auto a, auto b) { return idOf(a) < idOf(b); });
  }
  std::vector<vtkIdType> firsts;
  std::unique_copy(rows.begin(), rows.end(), std::back_inserter(firsts), isSameCell);
  if (!wasShared && firsts.size() == rows.size()) {
    return cloud;
  }
  Cloud cells = someOf(cloud, firsts);
  vtkDataArray* centroids = cloud->GetPointData()->GetArray("Centroid");
  // A piece has a centroid of its own, while a simplex has the arrays of its whole cell.
  const auto isPiece = [&](vtkIdType row, vtkIdType first) {
    return centroids == nullptr || centroids->GetNumberOfComponents() != 3 ||
           Point(centroids->GetTuple(row)) !=
               Point(cells->GetPointData()->GetArray("Centroid")->GetTuple(first));
  };
  bool hasPieces = false;
  for (int k = 0, next = 0; k < count(rows); ++k) {
    if (next < count(firsts) && rows[k] == firsts[next]) {
      ++next;
    } else if (isPiece(rows[k], next - 1)) {
      hasPieces = true;
      addPiece(cloud->GetPointData(), rows[k], cells->GetPointData(), next - 1);
    }
  }
  if (hasPieces) {
    cells->GetPointData()->RemoveArray("Centroid");
  }
  return cells;
}

/// Those of all processes, or only a share of them.
SeedCloud joinedParts(const std::vector<Cloud>& parts, bool mayStayInShares, Warnings& warnings,
                      const Execution& execution) {
  const Ranks& ranks = execution.ranks();
  std::vector<std::string> lost;
  vtkIdType size = 0;
  for (const Cloud& part : parts) {
    size += part->GetNumberOfPoints();
  }
  SeedCloud cloud;
  cloud.isShare = mayStayInShares && ranks.totalOf(size) >= fewestSeedsToDivide;
  cloud.points = cloud.isShare ? shareOf(gathered(parts, oneRank, lost), ranks, lost)
                               : gathered(parts, ranks, lost);
  if (cloud.isShare && isAResult(cloud.points)) {
    cloud.points = inRangesOf("SeedId", cloud.points, execution);
  }
  cloud.points = rejoined(cloud.points, ranks.size() > 1);
  for (const std::string& name : std::set(lost.begin(), lost.end())) {
    warnings.push_back(text("The array \"", name, "\" is not alike in all blocks of the seeds, so ",
                            "it is neither used nor passed on. Give it to each, with one type."));
  }
  return cloud;
}

} // namespace

SeedCloud seedCloudOf(const Source& source, const SeedSettings& settings, Warnings& warnings,
                      const Execution& execution, bool mayStayInShares) {
  // A process may have to hand on more than it could keep.
  const int mostPoints = mayStayInShares ? VTK_INT_MAX : largestSeedCount;
  std::vector<Cloud> parts;
  double unplaced = 0;
  for (vtkDataObject* block : blocksOf(source.data)) {
    if (auto* molecule = vtkMolecule::SafeDownCast(block)) {
      if (molecule->GetNumberOfAtoms() > 0) {
        parts.push_back(cloudOfBlock(atomsOf(molecule), mostPoints));
      }
      continue;
    }
    vtkSmartPointer<vtkTable> table = vtkTable::SafeDownCast(block);
    if (table == nullptr) {
      for (vtkDataSet* set : dataSetsOf(block, "Seeds")) {
        parts.push_back(cloudOfBlock(set, mostPoints));
      }
      continue;
    }
    if (block == source.data && execution.ranks().own() == 0) {
      table = asTheFileHasIt(table, source.producer, settings, warnings, execution);
    }
    if (table == block) {
      refuseShiftedColumns(table);
    }
    if (table->GetNumberOfRows() > 0) {
      const TableSeeds seeds = seedsOfTable(table, settings, warnings);
      unplaced += seeds.arePlaced ? 0 : 1;
      parts.push_back(cloudOf(seeds.positions, seeds.arrays, table->GetFieldData()));
    }
  }
  unplaced = execution.ranks().sumOf(unplaced);
  if (unplaced > 0 && unplaced < execution.ranks().sumOf(count(parts))) {
    throw InputError("Some blocks of the seeds have coordinates, and some only sizes. Give "
                     "coordinates to all or to none.");
  }
  SeedCloud cloud = joinedParts(parts, mayStayInShares, warnings, execution);
  cloud.arePlaced = unplaced == 0;
  return cloud;
}

} // namespace powercells
