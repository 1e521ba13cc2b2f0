#include "vtkSMSeedArrayDomain.h"

#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMStringVectorProperty.h>

#include <set>

namespace {

void addNamesOfSeedArrays(vtkPVDataInformation* data, std::set<std::string>& names) {
  vtkPVDataSetAttributesInformation* cells = data->GetCellDataInformation();
  const bool isResult = cells->GetArrayInformation("Generator") != nullptr;
  // The cells of a map's points and polygons hold their attributes.
  const bool mayBeVertices =
      data->GetNumberOfCells() == data->GetNumberOfPoints() || data->DataSetTypeIsA("vtkPolyData");
  for (auto* arrays : {isResult ? nullptr : data->GetPointDataInformation(),
                       isResult || mayBeVertices ? cells : nullptr, data->GetRowDataInformation(),
                       data->GetVertexDataInformation()}) {
    for (int k = 0; arrays != nullptr && k < arrays->GetNumberOfArrays(); ++k) {
      vtkPVArrayInformation* array = arrays->GetArrayInformation(k);
      const std::string name = array->GetName() != nullptr ? array->GetName() : "";
      // The PDB reader gives a radius three times.
      if (array->GetNumberOfComponents() == 1 || name == "radius") {
        names.insert(name);
      }
    }
  }
}

} // namespace

vtkStandardNewMacro(vtkSMSeedArrayDomain);

void vtkSMSeedArrayDomain::Update(vtkSMProperty* /*changed*/) {
  std::set<std::string> names{""};
  vtkPVDataInformation* data = this->GetInputDataInformation("Seeds");
  data = data != nullptr ? data : this->GetInputDataInformation("Input");
  if (data != nullptr) {
    addNamesOfSeedArrays(data, names);
  }
  for (const char* input : {"FixedSeeds", "Candidates"}) {
    data = this->GetRequiredProperty(input) != nullptr ? this->GetInputDataInformation(input)
                                                       : nullptr;
    if (data != nullptr) {
      addNamesOfSeedArrays(data, names);
    }
  }
  // A name from a script or a state file stays, even if the seeds do not show it yet.
  if (auto* own = vtkSMStringVectorProperty::SafeDownCast(this->GetProperty());
      own != nullptr && own->GetNumberOfElements() > 0 && own->GetElement(0) != nullptr) {
    names.insert(own->GetElement(0));
  }
  this->SetStrings({names.begin(), names.end()});
}
