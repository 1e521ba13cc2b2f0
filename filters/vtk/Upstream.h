#pragma once

#include "powercells.hpp"

class vtkAlgorithm;
class vtkInformationVector;

namespace powercells {

/// What is connected to a port of a filter, which must outlive it. Some readers and filters change
/// what data means without a word in the data itself, so this asks them too.
std::optional<Input> inputAt(vtkAlgorithm* filter, int port);

/// Asks for this process's piece of the whole of an input, if there is one, without ghosts.
void requestOwnPiece(vtkInformationVector* input);

} // namespace powercells
