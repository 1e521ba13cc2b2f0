#pragma once

class vtkSMProxy;

namespace powercells {

/// Gives a new diagram filter the settings without which its input would be an error.
void suitToInput(vtkSMProxy* filter);

} // namespace powercells
