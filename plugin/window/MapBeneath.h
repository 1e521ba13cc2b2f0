#pragma once

class vtkSMSourceProxy;
class vtkSMViewProxy;

namespace powercells {

/// If a diagram filter's input is a map, this shows it in grey below the cells, and the generators
/// above them.
bool showMapBeneath(vtkSMSourceProxy* filter, vtkSMViewProxy* view);

/// Undoes that for a filter that is about to be deleted, unless another lies on the same map.
void restoreMapOf(vtkSMSourceProxy* filter, vtkSMViewProxy* view);

} // namespace powercells
