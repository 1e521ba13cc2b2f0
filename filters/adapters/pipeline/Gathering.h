#pragma once

#include "adapters/pipeline/Request.h"
#include "support/Execution.h"

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

class vtkInformationVector;

namespace powercells {

/// What is connected to a port of a filter.
Source sourceAt(vtkAlgorithm* filter, int port);

/// Asks for this process's piece of the whole of an input, if there is one, without ghosts.
void requestOwnPiece(vtkInformationVector* input);

/// The blocks of composite data, or else the data itself.
std::vector<vtkDataObject*> blocksOf(vtkDataObject* data);

/// Those that are not empty. Throws InputError, which uses the name, if one is not a data set.
std::vector<vtkDataSet*> dataSetsOf(vtkDataObject* data, const char* name);

/// The parts of all processes as one data set, in their order. What several processes hold alike
/// counts once. Their arrays are `stacked`, which adds to `lost`.
vtkSmartPointer<vtkDataSet> gathered(const std::vector<vtkSmartPointer<vtkDataSet>>& parts,
                                     const Ranks& ranks, std::vector<std::string>& lost);

/// The same for data that is wanted only for its shape.
vtkSmartPointer<vtkDataSet> shapeFrom(vtkDataObject* data, const char* name, const Ranks& ranks);

} // namespace powercells
