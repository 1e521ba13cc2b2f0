#pragma once

#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMTrace.h>

#include <vector>

class vtkPVDataInformation;
class vtkSMSourceProxy;

namespace powercells {

/// Whether a proxy is one of the three diagram filters.
bool isDiagram(vtkSMProxy* proxy);

/// What is known of the data that an input has or is about to have. Null if it has none.
vtkPVDataInformation* dataOfInput(vtkSMProxy* filter, const char* input);

/// A field of a filter's result, or 0 if it has none of that name.
double fieldOf(vtkSMSourceProxy* filter, const char* name);

/// Whether a diagram filter's input has voxels, cells or closed lines, and is not only points.
bool inputHasShape(vtkSMProxy* filter);

/// Changes to a proxy, which take effect and enter the Python trace together when this ends.
class Changes {
public:
  enum Tracing { Traced, Untraced };

  explicit Changes(vtkSMProxy* proxy, Tracing tracing = Traced) : proxy_(proxy) {
    if (tracing == Traced) {
      trace_ = vtkSMTrace::TraceItemArgs().arg("proxy", proxy);
    }
  }
  ~Changes() { proxy_->UpdateVTKObjects(); }

  template <class Value>
  Changes& set(const char* property, Value value) {
    vtkSMPropertyHelper(proxy_, property).Set(value);
    return *this;
  }
  Changes& setNumbers(const char* property, const std::vector<double>& values);
  Changes& setTexts(const char* property, const std::vector<const char*>& values);

private:
  vtkSMProxy* proxy_;
  vtkSMTrace::TraceItem trace_{"PropertiesModified"};
};

} // namespace powercells
