#pragma once

#include <vtkType.h>

#include <string>

class vtkAbstractArray;

namespace powercells {

/// With the fewest digits that give it back, and never as an integer. It is null if it is not
/// finite.
void appendJson(double number, std::string& json);

/// Bytes that are not UTF-8 are taken for Western text.
void appendJson(const std::string& letters, std::string& json);

/// A row of any array: one value, or a list of its components.
void appendJson(vtkAbstractArray* array, vtkIdType row, std::string& json);

} // namespace powercells
