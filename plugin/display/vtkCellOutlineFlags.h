/**
 * @class vtkCellOutlineFlags
 * @brief Marks the edges of a surface that are not to be drawn, because they lie within one cell.
 *
 * Those are the edges that only polygons of one SeedId share, or of one face's SeedIds. A surface
 * that has neither array keeps all its edges, and so do flat cells in a domain of few walls.
 */

#ifndef vtkCellOutlineFlags_h
#define vtkCellOutlineFlags_h

#include "PowerCellsDisplayModule.h"

#include <vtkPolyDataAlgorithm.h>

class POWERCELLSDISPLAY_EXPORT vtkCellOutlineFlags : public vtkPolyDataAlgorithm {
public:
  static vtkCellOutlineFlags* New();
  vtkTypeMacro(vtkCellOutlineFlags, vtkPolyDataAlgorithm);

  vtkCellOutlineFlags(const vtkCellOutlineFlags&) = delete;
  void operator=(const vtkCellOutlineFlags&) = delete;

protected:
  vtkCellOutlineFlags() = default;
  ~vtkCellOutlineFlags() override = default;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
};

#endif
