#pragma once

#include <pqPropertyWidget.h>

/// A check box for each of x, y and z, for a property of three flags.
class pqAxisCheckBoxes : public pqPropertyWidget {
public:
  pqAxisCheckBoxes(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent);
};
