#include "adapters/pipeline/Packing.h"

#include "adapters/pipeline/ArrayAllocation.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

#include <cstring>

namespace powercells {
namespace {

bool isOneBlock(vtkAbstractArray* array) {
  return array->IsNumeric() != 0 && array->GetDataType() != VTK_BIT;
}

class Packer {
public:
  std::vector<char> bytes;

  void add(const void* start, std::size_t length) {
    bytes.insert(bytes.end(), static_cast<const char*>(start),
                 static_cast<const char*>(start) + length);
  }

  void addCount(vtkIdType number) { add(&number, sizeof number); }

  void addText(const char* letters) {
    const std::string_view all = letters != nullptr ? letters : "";
    addCount(static_cast<vtkIdType>(all.size()));
    add(all.data(), all.size());
  }

  void addArrays(vtkFieldData* arrays) {
    addCount(arrays->GetNumberOfArrays());
    for (int k = 0; k < arrays->GetNumberOfArrays(); ++k) {
      addArray(arrays->GetAbstractArray(k));
    }
  }

private:
  void addArray(vtkAbstractArray* array) {
    addCount(array->GetDataType());
    addText(array->GetName());
    addCount(array->GetNumberOfComponents());
    for (int k = 0; k < array->GetNumberOfComponents(); ++k) {
      addText(array->GetComponentName(k));
    }
    const vtkIdType size = array->GetNumberOfValues();
    addCount(size);
    if (!isOneBlock(array)) {
      for (vtkIdType k = 0; k < size; ++k) {
        const vtkVariant value = array->GetVariantValue(k);
        addCount(value.IsNumeric() ? 1 : 0);
        addText(value.ToString(vtkVariant::DEFAULT_FORMATTING, 17).c_str());
      }
      return;
    }
    vtkSmartPointer<vtkAbstractArray> plain = array;
    if (!array->HasStandardMemoryLayout()) {
      checkRoomFor(size * array->GetDataTypeSize());
      plain = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(array->GetDataType()));
      plain->DeepCopy(array);
    }
    add(plain->GetVoidPointer(0), size * array->GetDataTypeSize());
  }
};

class Unpacker {
public:
  explicit Unpacker(const char* start) : next_(start) {}

  void take(void* start, std::size_t length) {
    std::copy_n(next_, length, static_cast<char*>(start));
    next_ += length;
  }

  vtkIdType takeCount() {
    vtkIdType number = 0;
    take(&number, sizeof number);
    return number;
  }

  std::string takeText() {
    std::string letters(takeCount(), ' ');
    take(letters.data(), letters.size());
    return letters;
  }

  void takeArrays(vtkFieldData* arrays) {
    for (vtkIdType left = takeCount(); left > 0; --left) {
      arrays->AddArray(takeArray());
    }
  }

private:
  vtkSmartPointer<vtkAbstractArray> takeArray() {
    auto array =
        vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(static_cast<int>(takeCount())));
    const std::string name = takeText();
    array->SetName(name.empty() ? nullptr : name.c_str());
    array->SetNumberOfComponents(static_cast<int>(takeCount()));
    for (int k = 0; k < array->GetNumberOfComponents(); ++k) {
      if (const std::string component = takeText(); !component.empty()) {
        array->SetComponentName(k, component.c_str());
      }
    }
    const vtkIdType size = takeCount();
    checkRoomFor(size * array->GetDataTypeSize());
    array->SetNumberOfValues(size);
    if (isOneBlock(array)) {
      take(array->GetVoidPointer(0), size * array->GetDataTypeSize());
      return array;
    }
    for (vtkIdType k = 0; k < size; ++k) {
      const bool isNumeric = takeCount() != 0;
      const vtkVariant value(takeText().c_str());
      array->SetVariantValue(k, isNumeric ? vtkVariant(value.ToDouble()) : value);
    }
    return array;
  }

  const char* next_;
};

} // namespace

std::vector<char> packed(vtkDataSet* data) {
  Packer packer;
  packer.bytes.reserve(std::size_t{data->GetActualMemorySize()} * 1024 +
                       12 * data->GetNumberOfPoints());
  packer.addCount(data->GetNumberOfPoints());
  for (vtkIdType point = 0; point < data->GetNumberOfPoints(); ++point) {
    packer.add(data->GetPoint(point), 3 * sizeof(double));
  }
  packer.addCount(data->GetNumberOfCells());
  vtkNew<vtkIdList> ids;
  auto* grid = vtkUnstructuredGrid::SafeDownCast(data);
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell) {
    const int type = data->GetCellType(cell);
    if (type == VTK_POLYHEDRON && grid != nullptr) {
      grid->GetFaceStream(cell, ids);
    } else {
      data->GetCellPoints(cell, ids);
    }
    packer.addCount(type);
    packer.addCount(ids->GetNumberOfIds());
    packer.add(ids->GetPointer(0), ids->GetNumberOfIds() * sizeof(vtkIdType));
  }
  packer.addArrays(data->GetPointData());
  packer.addArrays(data->GetCellData());
  packer.addArrays(data->GetFieldData());
  return std::move(packer.bytes);
}

vtkSmartPointer<vtkDataSet> unpacked(const std::vector<char>& bytes) {
  Unpacker unpacker(bytes.data());
  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  const auto coordinates = newArray<vtkDoubleArray>(unpacker.takeCount(), 3);
  unpacker.take(coordinates->GetPointer(0), coordinates->GetNumberOfValues() * sizeof(double));
  vtkNew<vtkPoints> points;
  points->SetData(coordinates);
  grid->SetPoints(points);
  const vtkIdType cellCount = unpacker.takeCount();
  checkRoomFor(cellCount > 0 ? 3 * bytes.size() : 0);
  grid->Allocate(cellCount);
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < cellCount; ++cell) {
    const auto type = static_cast<int>(unpacker.takeCount());
    ids->SetNumberOfIds(unpacker.takeCount());
    unpacker.take(ids->GetPointer(0), ids->GetNumberOfIds() * sizeof(vtkIdType));
    grid->InsertNextCell(type, ids);
  }
  unpacker.takeArrays(grid->GetPointData());
  unpacker.takeArrays(grid->GetCellData());
  unpacker.takeArrays(grid->GetFieldData());
  return grid;
}

std::vector<char> packedArrays(vtkFieldData* arrays) {
  Packer packer;
  packer.addArrays(arrays);
  return std::move(packer.bytes);
}

vtkSmartPointer<vtkFieldData> unpackedArrays(const std::vector<char>& bytes) {
  auto arrays = vtkSmartPointer<vtkFieldData>::New();
  Unpacker(bytes.data()).takeArrays(arrays);
  return arrays;
}

} // namespace powercells
