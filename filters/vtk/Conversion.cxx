#include "vtk/Conversion.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkGenericCell.h>
#include <vtkIdTypeArray.h>
#include <vtkImageData.h>
#include <vtkLookupTable.h>
#include <vtkMatrix3x3.h>
#include <vtkMolecule.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkTable.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <map>
#include <mutex>

// That is from ParaView 5.13 on, in which the older calls crash.
#define POWERCELLS_FACES_APART (VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 20240301))

namespace powercells {
namespace {

/// By the library's types.
constexpr std::array vtkTypes{
    VTK_SIGNED_CHAR, VTK_UNSIGNED_CHAR, VTK_SHORT,     VTK_UNSIGNED_SHORT,
    VTK_INT,         VTK_UNSIGNED_INT,  VTK_LONG_LONG, VTK_UNSIGNED_LONG_LONG,
    VTK_FLOAT,       VTK_DOUBLE,        VTK_ID_TYPE,   VTK_STRING};

/// The values that VTK's arrays have taken over, which tell only by an address that they are done.
class Loans {
public:
  static void add(const std::shared_ptr<void>& values) {
    const std::lock_guard lock(all().mutex_);
    all().owners_.emplace(values.get(), values);
  }

  static void end(void* values) {
    const std::lock_guard lock(all().mutex_);
    if (const auto found = all().owners_.find(values); found != all().owners_.end()) {
      all().owners_.erase(found);
    }
  }

private:
  /// It is never destroyed, since an array may outlast all statics.
  static Loans& all() {
    static auto* loans = new Loans;
    return *loans;
  }

  std::mutex mutex_;
  std::multimap<void*, std::shared_ptr<void>> owners_;
};

std::string textOf(const vtkVariant& value) {
  return value.ToString(vtkVariant::DEFAULT_FORMATTING, 17);
}

template <typename Result = vtkDataArray>
vtkSmartPointer<Result> vtkArrayOf(const Array& array) {
  const auto own = vtk::TakeSmartPointer(
      vtkAbstractArray::CreateArray(array.tag != 0 ? array.tag : vtkTypes[int(array.type)]));
  own->SetName(array.name.empty() ? nullptr : array.name.c_str());
  own->SetNumberOfComponents(array.width);
  for (std::size_t k = 0; k < array.componentNames.size(); ++k) {
    own->SetComponentName(static_cast<vtkIdType>(k), array.componentNames[k].c_str());
  }
  if (array.isText()) {
    own->SetNumberOfValues(array.size());
    for (Id k = 0; k < array.size(); ++k) {
      const vtkVariant letters(array.data<Text>()[k]);
      bool isNumber = false;
      const double number = array.tag == VTK_VARIANT ? letters.ToDouble(&isNumber) : 0;
      const bool staysTheSame = isNumber && textOf(number) == array.data<Text>()[k];
      own->SetVariantValue(k, staysTheSame ? vtkVariant(number) : letters);
    }
  } else if (array.size() > 0) {
    Loans::add(array.values);
    own->SetVoidArray(array.values.get(), array.size(), 0,
                      vtkAbstractArray::VTK_DATA_ARRAY_USER_DEFINED);
    own->SetArrayFreeFunction(Loans::end);
  }
  return Result::SafeDownCast(own);
}

vtkSmartPointer<vtkCellArray> cellArrayOf(const Array& offsets, const Array& connectivity) {
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  cells->SetData(vtkArrayOf(offsets), vtkArrayOf(connectivity));
  return cells;
}

Array viewOfArray(vtkAbstractArray* given) {
  if (given == nullptr) {
    return {};
  }
  Array array;
  auto* numbers = vtkDataArray::SafeDownCast(given);
  const int width = given->GetNumberOfComponents();
  const Id size = given->GetNumberOfTuples() * width;
  if (numbers == nullptr) {
    Names texts(size);
    for (Id k = 0; k < size; ++k) {
      texts[k] = textOf(given->GetVariantValue(k));
    }
    array = {"", std::move(texts), width};
  } else {
    switch (given->GetDataType() == VTK_BIT ? VTK_UNSIGNED_CHAR : given->GetDataType()) {
      vtkTemplateMacro(array = given->HasStandardMemoryLayout() && given->GetDataType() != VTK_BIT
                                   ? Array("", static_cast<VTK_TT*>(given->GetVoidPointer(0)),
                                           size / width, width)
                                   : Array("", std::vector<VTK_TT>(size), width));
    }
    if (array.values.use_count() > 0) {
      vtkArrayOf(array)->InsertTuples(0, array.rows, 0, given);
    }
    vtkLookupTable* colours = numbers->GetLookupTable();
    for (vtkIdType k = 0; colours != nullptr && k < colours->GetNumberOfTableValues(); ++k) {
      std::copy_n(colours->GetPointer(k), 4, array.palette.emplace_back().begin());
    }
  }
  array.tag = given->GetDataType() == VTK_BIT ? 0 : given->GetDataType();
  array.name = given->GetName() != nullptr ? given->GetName() : "";
  for (int k = 0; given->HasAComponentName() && k < width; ++k) {
    array.componentNames.emplace_back(
        given->GetComponentName(k) != nullptr ? given->GetComponentName(k) : "");
  }
  return array;
}

Arrays viewsOf(vtkFieldData* given) {
  Arrays arrays;
  auto* attributes = vtkDataSetAttributes::SafeDownCast(given);
  for (int k = 0; given != nullptr && k < given->GetNumberOfArrays(); ++k) {
    const bool isActive =
        attributes != nullptr && given->GetAbstractArray(k) == attributes->GetScalars();
    arrays.push_back(viewOfArray(given->GetAbstractArray(k)));
    arrays.back().role = isActive ? Array::Role::Scalars : Array::Role::None;
  }
  return arrays;
}

Array pointsOf(vtkDataSet* set) {
  if (auto* own = vtkPointSet::SafeDownCast(set)) {
    return own->GetPoints() != nullptr ? viewOfArray(own->GetPoints()->GetData()) : Array();
  }
  std::vector<double> points(3 * set->GetNumberOfPoints());
  for (vtkIdType k = 0; k < set->GetNumberOfPoints(); ++k) {
    set->GetPoint(k, &points[3 * k]);
  }
  return {"", std::move(points), 3};
}

/// The library does not know their faces, nor how to divide them as their neighbours are.
bool needsVtk(int type) {
  return type == VTK_CONVEX_POINT_SET || type == VTK_QUADRATIC_PYRAMID ||
         type == VTK_TRIQUADRATIC_PYRAMID;
}

/// For cells that cannot be borrowed. A solid that is not linear becomes a polyhedron.
void copyCells(vtkDataSet* set, Data& data) {
  std::vector<std::uint8_t> types;
  std::vector<Id> offsets{0};
  std::vector<Id> connectivity;
  std::vector<Id> faceStarts;
  std::vector<Id> faces;
  vtkNew<vtkGenericCell> cell;
  vtkNew<vtkIdList> ids;
  vtkNew<vtkPoints> scratch;
  for (vtkIdType k = 0; k < set->GetNumberOfCells(); ++k) {
    set->GetCellPoints(k, ids);
    connectivity.insert(connectivity.end(), ids->begin(), ids->end());
    offsets.push_back(static_cast<Id>(connectivity.size()));
    faceStarts.push_back(static_cast<Id>(faces.size()));
    if (types.emplace_back(set->GetCellType(k)) <= VTK_HEXAGONAL_PRISM) {
      continue;
    }
    set->GetCell(k, cell);
    faces.push_back(0);
    for (int index = 0; index < cell->GetNumberOfFaces(); ++index) {
      types.back() = VTK_POLYHEDRON;
      vtkCell* face = cell->GetFace(index);
      face->IsLinear() != 0 ? ids->DeepCopy(face->GetPointIds())
                            : void(face->Triangulate(0, ids, scratch));
      const vtkIdType size = face->IsLinear() != 0 ? ids->GetNumberOfIds() : 3;
      for (const vtkIdType* first = ids->begin(); first < ids->end(); first += size) {
        ++faces[faceStarts.back()];
        faces.push_back(size);
        faces.insert(faces.end(), first, first + size);
      }
    }
  }
  data.cellTypes = {"", std::move(types)};
  data.offsets = {"", std::move(offsets)};
  data.connectivity = {"", std::move(connectivity)};
  data.faceStarts = {"", std::move(faceStarts)};
  data.faces = {"", std::move(faces)};
}

void borrow(vtkCellArray* cells, Array& offsets, Array& connectivity) {
  if (cells != nullptr) {
    offsets = viewOfArray(cells->GetOffsetsArray());
    connectivity = viewOfArray(cells->GetConnectivityArray());
  }
}

void addCellsOf(vtkUnstructuredGrid* grid, Data& data) {
  data.cellTypes = viewOfArray(grid->GetCellTypesArray());
  const auto* types = data.cellTypes.data<std::uint8_t>();
  if (std::any_of(types, types + data.cellTypes.rows, needsVtk)) {
    return copyCells(grid, data);
  }
  borrow(grid->GetCells(), data.offsets, data.connectivity);
#if POWERCELLS_FACES_APART
  data.listsFacesApart = true;
  borrow(grid->GetPolyhedronFaceLocations(), data.faceStarts, data.faces);
  borrow(grid->GetPolyhedronFaces(), data.faceOffsets, data.facePoints);
#else
  data.faceStarts = viewOfArray(grid->GetFaceLocations());
  data.faces = viewOfArray(grid->GetFaces());
#endif
  data.shapeFunctions = [grid, cell = vtkSmartPointer<vtkGenericCell>::New()](
                            Id index, const double* parameters, double* weights) {
    std::array<double, 3> place{};
    int part = 0;
    grid->GetCell(index, cell);
    cell->EvaluateLocation(part, parameters, place.data(), weights);
  };
}

void addStructureOf(vtkDataSet* set, Data& data) {
  const auto takeExtent = [&](auto* grid, Data::Kind kind) {
    if (grid != nullptr) {
      data.kind = kind;
      grid->GetExtent(data.extent.data());
    }
  };
  auto* image = vtkImageData::SafeDownCast(set);
  takeExtent(image, Data::Kind::Image);
  takeExtent(vtkRectilinearGrid::SafeDownCast(set), Data::Kind::RectilinearGrid);
  takeExtent(vtkStructuredGrid::SafeDownCast(set), Data::Kind::StructuredGrid);
  if (image != nullptr) {
    image->GetOrigin(data.origin.data());
    image->GetSpacing(data.spacing.data());
    std::copy_n(image->GetDirectionMatrix()->GetData(), 9, data.direction.begin());
    return;
  }
  data.points = pointsOf(set);
  auto* cloud = vtkPolyData::SafeDownCast(set);
  const vtkIdType cellCount = data.kind == Data::Kind::Mesh ? set->GetNumberOfCells() : 0;
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(set); grid != nullptr && cellCount > 0) {
    addCellsOf(grid, data);
  } else if (cloud != nullptr && cloud->GetNumberOfVerts() == cellCount) {
    data.cellTypes = {"", std::vector<std::uint8_t>(cellCount, VTK_POLY_VERTEX)};
    borrow(cloud->GetVerts(), data.offsets, data.connectivity);
  } else if (cellCount > 0) {
    copyCells(set, data);
  }
}

void setCells(vtkUnstructuredGrid* grid, const Data& data) {
  const auto types = vtkArrayOf<vtkUnsignedCharArray>(data.cellTypes);
  const auto cells = cellArrayOf(data.offsets, data.connectivity);
  if (data.faces.rows == 0) {
    return grid->SetCells(types, cells);
  }
#if POWERCELLS_FACES_APART
  grid->SetPolyhedralCells(types, cells, cellArrayOf(data.faceStarts, data.faces),
                           cellArrayOf(data.faceOffsets, data.facePoints));
#else
  grid->SetCells(types, cells, vtkArrayOf<vtkIdTypeArray>(data.faceStarts),
                 vtkArrayOf<vtkIdTypeArray>(data.faces));
#endif
}

} // namespace

const bool vtkListsFacesApart = POWERCELLS_FACES_APART;

std::vector<vtkDataObject*> blocksOf(vtkDataObject* data) {
  std::vector<vtkDataObject*> blocks = vtkCompositeDataSet::GetDataSets<vtkDataObject>(data);
  // ParaView gives a bare object to the ranks on which a script has set no data.
  const auto isBare = [](vtkDataObject* block) {
    return block->GetDataObjectType() == VTK_DATA_OBJECT;
  };
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(), isBare), blocks.end());
  return blocks;
}

Data viewOf(vtkDataObject* block, const std::string& name) {
  Data data;
  if (auto* set = vtkDataSet::SafeDownCast(block)) {
    addStructureOf(set, data);
    data.pointArrays = viewsOf(set->GetPointData());
    data.cellArrays = viewsOf(set->GetCellData());
  } else if (auto* table = vtkTable::SafeDownCast(block)) {
    data = Data::table(viewsOf(table->GetRowData()));
  } else if (auto* molecule = vtkMolecule::SafeDownCast(block)) {
    data = Data::cloud(viewOfArray(molecule->GetAtomicPositionArray()->GetData()),
                       viewsOf(molecule->GetAtomData()));
    if (molecule->HasLattice()) {
      std::array<vtkVector3d, 4> rows;
      molecule->GetLattice(rows[1], rows[2], rows[3], rows[0]);
      std::vector<double> numbers;
      for (const vtkVector3d& row : rows) {
        numbers.insert(numbers.end(), row.GetData(), row.GetData() + 3);
      }
      data.lattice = {"", numbers, 3};
    }
  } else {
    throw Error(name + " is a " + block->GetClassName() + ", which is no data set. " +
                (block->IsA("vtkHyperTreeGrid") != 0
                     ? "Apply Hyper Tree Grid To Unstructured Grid first."
                     : "Give an image, a mesh or points."));
  }
  data.fields = viewsOf(block->GetFieldData());
  return data;
}

void addArrays(vtkDataSetAttributes* attributes, const Arrays& arrays) {
  for (const Array& array : arrays) {
    const int index = attributes->AddArray(vtkArrayOf<vtkAbstractArray>(array));
    if (array.role != Array::Role::None) {
      attributes->SetActiveAttribute(index, array.role == Array::Role::Scalars
                                                ? vtkDataSetAttributes::SCALARS
                                                : vtkDataSetAttributes::VECTORS);
    }
  }
}

void fill(vtkDataObject* output, const Data& data) {
  // The pipeline hands on the input's fields, which describe something else.
  output->Initialize();
  for (const Array& field : data.fields) {
    output->GetFieldData()->AddArray(vtkArrayOf<vtkAbstractArray>(field));
  }
  if (auto* table = vtkTable::SafeDownCast(output)) {
    return addArrays(table->GetRowData(), data.pointArrays);
  }
  if (auto* image = vtkImageData::SafeDownCast(output)) {
    image->SetExtent(std::array(data.extent).data());
    image->SetSpacing(data.spacing.data());
    image->SetOrigin(data.origin.data());
    image->SetDirectionMatrix(data.direction.data());
  } else {
    vtkNew<vtkPoints> points;
    points->SetData(vtkArrayOf(data.points));
    vtkPointSet::SafeDownCast(output)->SetPoints(points);
  }
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(output)) {
    setCells(grid, data);
  } else if (auto* cloud = vtkPolyData::SafeDownCast(output)) {
    cloud->SetVerts(cellArrayOf(data.offsets, data.connectivity));
  }
  addArrays(output->GetAttributes(vtkDataObject::POINT), data.pointArrays);
  addArrays(output->GetAttributes(vtkDataObject::CELL), data.cellArrays);
}

} // namespace powercells
