#include "vtkSMSeedArrayDomain.h"

#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMStringVectorProperty.h>

#include <set>

vtkStandardNewMacro(vtkSMSeedArrayDomain);

void vtkSMSeedArrayDomain::Update(vtkSMProperty* /*changed*/) {
  std::set<std::string> names{""};
  vtkPVDataInformation* data = this->GetInputDataInformation("Seeds");
  data = data != nullptr ? data : this->GetInputDataInformation("Input");
  if (data != nullptr) {
    vtkPVDataSetAttributesInformation* cells = data->GetCellDataInformation();
    const bool isResult = cells->GetArrayInformation("Generator") != nullptr;
    for (auto* arrays :
         {isResult ? cells : data->GetPointDataInformation(), data->GetRowDataInformation()}) {
      for (int k = 0; k < arrays->GetNumberOfArrays(); ++k) {
        if (vtkPVArrayInformation* array = arrays->GetArrayInformation(k);
            array->GetName() != nullptr && array->GetNumberOfComponents() == 1) {
          names.insert(array->GetName());
        }
      }
    }
  }
  // A name from a script or a state file stays, even if the seeds do not show it yet.
  if (auto* own = vtkSMStringVectorProperty::SafeDownCast(this->GetProperty());
      own != nullptr && own->GetNumberOfElements() > 0 && own->GetElement(0) != nullptr) {
    names.insert(own->GetElement(0));
  }
  this->SetStrings({names.begin(), names.end()});
}
