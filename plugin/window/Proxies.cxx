#include "Proxies.h"

#include <vtkClientServerStream.h>
#include <vtkSMSession.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <string_view>

namespace powercells {
namespace {

/// ParaView's own summary of the data tells neither the kinds of cell nor the projection.
bool askServer(vtkSMProxy* filter, const char* method) {
  vtkClientServerStream question;
  question << vtkClientServerStream::Invoke << VTKOBJECT(filter) << method
           << vtkClientServerStream::End;
  filter->GetSession()->ExecuteStream(vtkPVSession::DATA_SERVER_ROOT, question);
  bool answer = false;
  filter->GetSession()->GetLastResult(vtkPVSession::DATA_SERVER_ROOT).GetArgument(0, 0, &answer);
  return answer;
}

} // namespace

bool isDiagram(vtkSMProxy* proxy) {
  const char* type = proxy != nullptr ? proxy->GetVTKClassName() : nullptr;
  const std::string_view name = type != nullptr ? type : "";
  return name == "vtkPowerDiagram" || name == "vtkCentroidalPowerDiagram" ||
         name == "vtkPrescribedMassDiagram";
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

bool inputHasShape(vtkSMProxy* filter) {
  return askServer(filter, "InputHasShape");
}

bool inputIsInDegrees(vtkSMProxy* filter) {
  return askServer(filter, "InputIsInDegrees");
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
