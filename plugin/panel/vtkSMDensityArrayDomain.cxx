#include "vtkSMDensityArrayDomain.h"

#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>

vtkStandardNewMacro(vtkSMDensityArrayDomain);

vtkPVDataInformation* vtkSMDensityArrayDomain::GetExtraDataInformation() {
  return this->GetRequiredProperty("Candidates") != nullptr
             ? this->GetInputDataInformation("Candidates")
             : nullptr;
}

void vtkSMDensityArrayDomain::Update(vtkSMProperty* changed) {
  vtkPVDataInformation* data = this->GetInputDataInformation("Input");
  for (int kind = 0; data != nullptr && kind < vtkDataObject::NUMBER_OF_ASSOCIATIONS; ++kind) {
    vtkPVDataSetAttributesInformation* arrays = data->GetAttributeInformation(kind);
    for (int k = 0; arrays != nullptr && k < arrays->GetNumberOfArrays(); ++k) {
      if (arrays->GetArrayInformation(k)->GetName() == nullptr) {
        return;
      }
    }
  }
  const DeferDomainModifiedEvents untilTheEnd(this);
  this->IsUpdating = true;
  this->Superclass::Update(changed);
  this->IsUpdating = false;
}
