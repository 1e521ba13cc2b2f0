#pragma once

#include <pqPropertyWidgetDecorator.h>

#include <optional>

/// Hides a property that does not apply to the filter's inputs. The hint's attribute `needs` is one
/// of "density", "points", "drawn seeds", "given seeds", "table" and "period".
class pqRelevanceDecorator : public pqPropertyWidgetDecorator {
public:
  pqRelevanceDecorator(vtkPVXMLElement* hint, pqPropertyWidget* parent);

  bool canShowWidget(bool showsAdvanced) const override;

private:
  void onChange() { Q_EMIT visibilityChanged(); }
  bool inputIsPoints() const;

  /// The server is asked once for each version of the input.
  mutable std::optional<vtkMTimeType> inputTime_;
  mutable bool inputIsPoints_ = false;
};
