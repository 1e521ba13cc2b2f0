#include "adapters/pipeline/Upstream.h"

#include <vtkAlgorithm.h>
#include <vtkMetaReader.h>

#include <algorithm>
#include <array>

namespace powercells {

vtkAlgorithm* upstreamOf(vtkAlgorithm* producer, const char* className) {
  while (producer != nullptr && producer->IsA(className) == 0 &&
         producer->IsA("vtkPowerCellsFilter") == 0) {
    auto* series = vtkMetaReader::SafeDownCast(producer);
    const bool hasInput =
        producer->GetNumberOfInputPorts() > 0 && producer->GetNumberOfInputConnections(0) > 0;
    producer = series != nullptr ? series->GetReader()
               : hasInput        ? producer->GetInputAlgorithm(0, 0)
                                 : nullptr;
  }
  return producer != nullptr && producer->IsA(className) != 0 ? producer : nullptr;
}

bool hasBeenTransformed(vtkAlgorithm* producer) {
  constexpr std::array names{"vtkTransformFilter", "vtkTransformPolyDataFilter",
                             "vtkAxisAlignedTransformFilter", "vtkReflectionFilter",
                             "vtkAxisAlignedReflectionFilter"};
  return std::any_of(names.begin(), names.end(),
                     [&](const char* name) { return upstreamOf(producer, name) != nullptr; });
}

} // namespace powercells
