#include "Proxies.h"

#include <vtkClientServerStream.h>
#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkSMSession.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <string_view>

namespace powercells {

bool isDiagram(vtkSMProxy* proxy) {
  const char* type = proxy != nullptr ? proxy->GetVTKClassName() : nullptr;
  const std::string_view name = type != nullptr ? type : "";
  return name == "vtkPowerDiagram" || name == "vtkCentroidalPowerDiagram" ||
         name == "vtkPrescribedMassDiagram" || name == "vtkFittedPowerDiagram";
}

vtkPVDataInformation* dataOfInput(vtkSMProxy* filter, const char* input) {
  if (filter->GetProperty(input) == nullptr) {
    return nullptr;
  }
  const vtkSMUncheckedPropertyHelper helper(filter, input);
  auto* source = helper.GetNumberOfElements() > 0
                     ? vtkSMSourceProxy::SafeDownCast(helper.GetAsProxy())
                     : nullptr;
  return source != nullptr ? source->GetDataInformation(helper.GetOutputPort()) : nullptr;
}

/// ParaView's own summary of the data does not tell the kinds of cell.
double fieldOf(vtkSMSourceProxy* filter, const char* name) {
  vtkPVArrayInformation* field =
      filter->GetDataInformation(0)->GetArrayInformation(name, vtkDataObject::FIELD);
  return field != nullptr ? field->GetComponentRange(0)[0] : 0;
}

bool inputHasShape(vtkSMProxy* filter) {
  vtkClientServerStream question;
  question << vtkClientServerStream::Invoke << VTKOBJECT(filter) << "InputHasShape"
           << vtkClientServerStream::End;
  filter->GetSession()->ExecuteStream(vtkPVSession::DATA_SERVER_ROOT, question);
  bool answer = false;
  filter->GetSession()->GetLastResult(vtkPVSession::DATA_SERVER_ROOT).GetArgument(0, 0, &answer);
  return answer;
}

Changes& Changes::setNumbers(const char* property, const std::vector<double>& values) {
  vtkSMPropertyHelper(proxy_, property).Set(values.data(), values.size());
  return *this;
}

Changes& Changes::setTexts(const char* property, const std::vector<const char*>& values) {
  vtkSMPropertyHelper helper(proxy_, property);
  helper.SetNumberOfElements(values.size());
  for (unsigned k = 0; k < values.size(); ++k) {
    helper.Set(k, values[k]);
  }
  return *this;
}

} // namespace powercells
