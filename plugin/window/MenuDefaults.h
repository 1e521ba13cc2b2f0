#pragma once

class vtkSMProxy;

namespace powercells {

/// Gives a new diagram filter the settings that suit its input. Defaults that the user saved stay.
void suitToInput(vtkSMProxy* filter);

} // namespace powercells
