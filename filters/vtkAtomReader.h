/**
 * @class vtkAtomReader
 * @brief Reads LAMMPS dumps, extended XYZ files and PDB files, with each frame as a time step.
 *
 * The output is vertices in double precision. Their box is in the field data.
 */

#ifndef vtkAtomReader_h
#define vtkAtomReader_h

#include "PowerCellsFiltersModule.h"
#include "vtkPowerCellsSettings.h"

#include <vtkPolyDataAlgorithm.h>

class POWERCELLSFILTERS_EXPORT vtkAtomReader : public vtkPolyDataAlgorithm {
public:
  static vtkAtomReader* New();
  vtkTypeMacro(vtkAtomReader, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /** The frames of several files follow each other. */
  void AddFileName(const char* name);
  void ClearFileNames();

  vtkAtomReader(const vtkAtomReader&) = delete;
  void operator=(const vtkAtomReader&) = delete;

protected:
  vtkAtomReader();
  ~vtkAtomReader() override = default;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  powercells::ReaderOptions Options;
  powercells::FilterState State;
};

#endif
