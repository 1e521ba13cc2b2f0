#include "pqRelevanceDecorator.h"

#include "Proxies.h"

#include <pqPropertyWidget.h>
#include <vtkCommand.h>
#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <string_view>

using powercells::dataOfInput;

pqRelevanceDecorator::pqRelevanceDecorator(vtkPVXMLElement* hint, pqPropertyWidget* parent)
    : pqPropertyWidgetDecorator(hint, parent) {
  for (const char* name :
       {"Input", "Seeds", "FixedSeeds", "Candidates", "PointsAreDensity", "Periodic"}) {
    if (const vtkSmartPointer<vtkSMProperty> property = parent->proxy()->GetProperty(name)) {
      const unsigned long observer = property->AddObserver(
          vtkCommand::UncheckedPropertyModifiedEvent, this, &pqRelevanceDecorator::onChange);
      connect(this, &QObject::destroyed, [=] { property->RemoveObserver(observer); });
    }
  }
}

bool pqRelevanceDecorator::inputIsPoints() const {
  vtkSMProxy* filter = parentWidget()->proxy();
  vtkPVDataInformation* input = dataOfInput(filter, "Input");
  if (input != nullptr && input->GetMTime() != inputTime_ && powercells::isDiagram(filter)) {
    inputTime_ = input->GetMTime();
    inputIsPoints_ = !input->IsNull() && !powercells::inputHasShape(filter);
  }
  return inputIsPoints_;
}

bool pqRelevanceDecorator::canShowWidget(bool showsAdvanced) const {
  vtkSMProxy* filter = parentWidget()->proxy();
  const auto isOn = [&](const char* name, int index = 0) {
    return filter->GetProperty(name) != nullptr &&
           vtkSMUncheckedPropertyHelper(filter, name).GetAsInt(index) != 0;
  };
  const auto isTable = [&](const char* name) {
    vtkPVDataInformation* data = dataOfInput(filter, name);
    return data != nullptr && data->DataSetTypeIsA("vtkTable");
  };
  const bool inputIsSeeds = inputIsPoints() && !isOn("PointsAreDensity");
  const bool hasSeeds = inputIsSeeds || dataOfInput(filter, "Seeds") != nullptr;
  const std::string_view need = xml()->GetAttributeOrEmpty("needs");
  if (need == "drawn seeds") {
    return !hasSeeds;
  }
  // A setting that the filter may complain of must stay within reach.
  return !parentWidget()->property()->IsValueDefault() || (need == "density" && !inputIsSeeds) ||
         (need == "points" && (inputIsPoints() || showsAdvanced)) ||
         (need == "given seeds" && (hasSeeds || dataOfInput(filter, "FixedSeeds") != nullptr ||
                                    dataOfInput(filter, "Candidates") != nullptr)) ||
         (need == "table" && (isTable("Input") || isTable("Seeds") || isTable("FixedSeeds") ||
                              isTable("Candidates"))) ||
         (need == "period" && (isOn("Periodic", 0) || isOn("Periodic", 1) || isOn("Periodic", 2)));
}
