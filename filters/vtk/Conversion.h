#pragma once

#include "powercells.hpp"

class vtkDataObject;
class vtkDataSetAttributes;

// Between VTK's data and the library's. Both ways share their numbers.
namespace powercells {

/// The blocks of composite data, or else the data itself.
std::vector<vtkDataObject*> blocksOf(vtkDataObject* data);

/// Throws Error, which uses the name, unless it is a data set, a table or a molecule.
Data viewOf(vtkDataObject* block, const std::string& name);

/// The output is of the data's kind, and loses all that it had.
void fill(vtkDataObject* output, const Data& data);
void addArrays(vtkDataSetAttributes* attributes, const Arrays& arrays);

/// Whether this VTK wants the faces of polyhedra so.
extern const bool vtkListsFacesApart;

} // namespace powercells
