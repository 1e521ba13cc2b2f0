#pragma once

#include "geometry/fields/GridField.h"
#include "problem/DataByRole.h"
#include "problem/mesh/InputMesh.h"
#include "problem/values/DensityInput.h"
#include "support/Fingerprint.h"

#include <memory>

namespace powercells {

/// All of an image's values as they are, on every process. `name` is for messages.
SampleGrid gridOf(const DensitySource& source, const char* name, const Execution& execution);

/// An array of the input as a field in the world's coordinates, of which every process has all.
/// Throws InputError if there is no such array, or if it has no values.
std::shared_ptr<const Field> readField(const Source& input, const DataByRole& inputs,
                                       const DensitySettings& array, Fingerprint& fingerprint,
                                       const Execution& execution);

/// The array of the candidates that gives s, if they have it, with its values at the fixed seeds.
/// Throws InputError if a candidate has no value.
std::shared_ptr<const Field> readPrices(const DataByRole& inputs, const std::string& name,
                                        Fingerprint& fingerprint, const Execution& execution);

/// That of a mesh whose values are all numbers.
std::shared_ptr<const Field> fieldOf(const InputMesh& mesh, const Execution& execution);

} // namespace powercells
