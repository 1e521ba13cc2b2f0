#include "problem/SeedCloud.h"

#include "data/Arrays.h"
#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "data/Gathering.h"
#include "data/SeedBox.h"
#include "geometry/Welding.h"
#include "maps/CoordinateSystem.h"
#include "problem/Cloud.h"
#include "problem/EarlierResult.h"
#include "problem/Polygons.h"
#include "support/Error.h"
#include "tables/TableInput.h"
#include "tables/TextFields.h"
#include "tables/TextTable.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace powercells {
namespace {

/// The readers of maps give the attributes of a point to its vertex cell.
void addArraysOfVertices(const Data& block, Arrays& arrays) {
  std::vector<Id> cells(block.cellArrays.empty() ? 0 : pointCountOf(block), -1);
  std::vector<Id> ids;
  for (Id cell = 0; cell < cellCountOf(block) && !cells.empty(); ++cell) {
    if (typeOfCell(block, cell) > CellType::PolyVertex) {
      return;
    }
    pointsOfCell(block, cell, ids);
    for (const Id point : ids) {
      cells[point] = cell;
    }
  }
  if (std::count(cells.begin(), cells.end(), -1) == 0) {
    const Arrays own = rowsOfCells(block, cells);
    std::copy_if(own.begin(), own.end(), std::back_inserter(arrays),
                 [&](const Array& array) { return !arrays.has(array.name); });
  }
}

std::vector<bool> cornersOfOwnCells(const Data& block) {
  std::vector<bool> isCorner(pointCountOf(block));
  const Mask mask(block);
  std::vector<Id> ids;
  for (Id cell = 0; cell < cellCountOf(block); ++cell) {
    pointsOfCell(block, cell, ids);
    for (const Id point : ids) {
      isCorner[point] = isCorner[point] || !mask.isGhostCell(cell);
    }
  }
  return isCorner;
}

Cloud cloudOfBlock(const Data& block, int mostPoints, bool dropsHidden) {
  const Array* generators = numbersNamed(block.cellArrays, "Generator", 3);
  if (generators == nullptr && pointCountOf(block) > mostPoints) {
    throw InputError("`Seeds` has ", pointCountOf(block), " points, and the limit is ", mostPoints,
                     ". Use fewer.");
  }
  Cloud cloud = generators != nullptr
                    ? cloudOf(*generators, block.cellArrays, block.fields)
                    : cloudOf(positionsOf(block), block.pointArrays, block.fields);
  if (generators == nullptr) {
    addArraysOfVertices(block, cloud->pointArrays);
  }
  if (const Array& box = block.lattice; box.rows == 4 && box.width == 3 && !box.isText()) {
    Eigen::Matrix3d edges;
    edges << pointAt(box, 1), pointAt(box, 2), pointAt(box, 3);
    SeedBox::spannedBy(pointAt(box, 0), edges).writeTo(cloud->fields);
    std::fill_n(addArray<int>(cloud->fields, "Periodic", 3), 3, 1);
  }
  const Mask mask(*cloud);
  if (!mask.flagsPoints() && !(dropsHidden && mask.mayHidePoints())) {
    return cloud;
  }
  // Two pieces of a mesh may each mark a point as the other's. They are joined by place later.
  const std::vector<bool> isCorner = generators == nullptr && cellDimensionOf(block) >= 2
                                         ? cornersOfOwnCells(block)
                                         : std::vector<bool>(cloud->points.rows);
  std::vector<Id> owned;
  for (Id row = 0; row < cloud->points.rows; ++row) {
    if ((isCorner[row] || !mask.isGhostPoint(row)) && !(dropsHidden && mask.hidesPoint(row))) {
      owned.push_back(row);
    }
  }
  return someOf(*cloud, owned);
}

/// Numbers the pieces of a mesh, for as long as they are being joined.
constexpr const char* pieceArray = "PowerCellsPiece";

/// The pieces of a mesh each have the points between them. Those of the first count.
Cloud withoutSharedPoints(Data& cloud, const char* name, const Execution& execution) {
  const Array pieces = cloud.pointArrays.named(pieceArray);
  removeArray(cloud.pointArrays, pieceArray);
  const std::vector<Point> points = pointsOf(cloud, name);
  // Each piece may have rounded them to single precision by itself.
  const std::vector<int> firsts =
      firstNearEach<3>(points, 2e-7 * boundsOf(points).sizes().norm(), execution);
  std::vector<Id> kept;
  for (int row = 0; row < count(points); ++row) {
    if (!(pieces[firsts[row]] < pieces[row])) {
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
    const bool saysDegrees = CoordinateSystem{source_.coordinateSystem}.isInDegrees();
    for (const auto& block : source_.blocks) {
      execution_.checkpoint();
      if (block->kind == Data::Kind::Table) {
        addTable(*block);
      } else if (!isADataSet(*block, source_.name)) {
        continue;
      } else if (settings_.polygonsArePoints && holdsPolygons(*block)) {
        addPoints(*centroidsOfPolygons(*block, source_.blocksAreFeatures,
                                       saysDegrees && fitsInDegrees(boundsOfPoints(*block))));
      } else {
        addPoints(*block);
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
    cloud_.guessedWeights = firstAmong(cloud_.guessedWeights, ranks_);
    return cloud_;
  }

private:
  void addPoints(const Data& block) {
    // A process may have to hand on more than it could keep.
    parts_.push_back(cloudOfBlock(block, mayStayInShares_ ? largestInt : largestSeedCount,
                                  settings_.dropsHiddenPoints));
    if (!isAResult(*parts_.back()) && cellDimensionOf(block) >= 2) {
      meshParts_.push_back(parts_.back());
    }
  }

  void addTable(const Data& given) {
    const std::optional<Data> ofFile =
        source_.file && source_.blocks.size() == 1 && ranks_.own() == 0
            ? asTheFileHasIt(given, *source_.file, settings_, warnings_, execution_)
            : std::nullopt;
    const Data& table = ofFile ? *ofFile : given;
    if (!ofFile) {
      refuseShiftedColumns(table);
    }
    if (pointCountOf(table) == 0) {
      return;
    }
    const TableSeeds seeds = seedsOfTable(table, settings_, source_.name, warnings_);
    unplacedCount_ += seeds.arePlaced ? 0 : 1;
    cloud_.guessedWeights = seeds.guessedWeights;
    parts_.push_back(cloudOf(seeds.positions, seeds.arrays, table.fields));
    if (seeds.areInDegrees) {
      CoordinateSystem::degrees().writeTo(parts_.back()->fields);
    }
  }

  /// Those of all processes, or only a share of them.
  void join() {
    std::vector<std::string> lost;
    Id size = 0;
    for (const Cloud& part : parts_) {
      size += pointCountOf(*part);
    }
    const bool wantsShares = mayStayInShares_ && ranks_.totalOf(size) >= fewestSeedsToDivide;
    const std::vector<std::int64_t> firstPieces = ranks_.startsOfRuns(count(meshParts_));
    Cloud& all = cloud_.points;
    if (firstPieces.back() > 1) {
      for (int k = 0; k < count(meshParts_); ++k) {
        const Id rows = meshParts_[k]->points.rows;
        std::fill_n(addArray<int>(meshParts_[k]->pointArrays, pieceArray, rows), rows,
                    firstPieces[ranks_.own()] + k);
      }
      all = withoutSharedPoints(*gathered(parts_, ranks_, lost), source_.name, execution_);
      if (wantsShares) {
        const Ranks::Share share = ranks_.shareOf(static_cast<int>(pointCountOf(*all)));
        std::vector<Id> rows(share.size());
        std::iota(rows.begin(), rows.end(), share.begin);
        all = someOf(*all, rows);
      }
    } else {
      all = wantsShares ? shareOf(*gathered(parts_, oneRank, lost), ranks_, lost)
                        : gathered(parts_, ranks_, lost);
    }
    cloud_.isShare = wantsShares;
    if (wantsShares && isAResult(*all)) {
      all = inRangesOf("SeedId", *all, execution_);
    }
    all = rejoined(all, ranks_.size() > 1);
    warnOfLostArrays(lost, warnings_);
  }

  /// The reader of maps gives integers of 64 bits as text.
  void readNumbersInText() const {
    for (const std::string& name : namesOfNumbers(settings_)) {
      const Array* array = cloud_.points->pointArrays.find(name);
      if (array != nullptr && array->isText() && array->width == 1) {
        if (const auto numbers = numbersIn(*array, '.').values) {
          setArray(cloud_.points->pointArrays, *numbers);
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
  return CloudReader(source, settings, mayStayInShares, warnings, execution).read();
}

} // namespace powercells
