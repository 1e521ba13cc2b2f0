/**
 * @class vtkCellOutlineRepresentation
 * @brief Draws the borders between cells, and not the edges between the pieces or facets of one.
 */

#ifndef vtkCellOutlineRepresentation_h
#define vtkCellOutlineRepresentation_h

#include "PowerCellsDisplayModule.h"

#include <vtkActor.h>
#include <vtkGeometryRepresentation.h>
#include <vtkNew.h>

class POWERCELLSDISPLAY_EXPORT vtkCellOutlineRepresentation : public vtkGeometryRepresentation {
public:
  static vtkCellOutlineRepresentation* New();
  vtkTypeMacro(vtkCellOutlineRepresentation, vtkGeometryRepresentation);

  int ProcessViewRequest(vtkInformationRequestKey* type, vtkInformation* request,
                         vtkInformation* reply) override;
  void SetVisibility(bool isVisible) override;

  vtkCellOutlineRepresentation(const vtkCellOutlineRepresentation&) = delete;
  void operator=(const vtkCellOutlineRepresentation&) = delete;

protected:
  vtkCellOutlineRepresentation();
  ~vtkCellOutlineRepresentation() override = default;

  bool AddToView(vtkView* view) override;
  bool RemoveFromView(vtkView* view) override;

private:
  /// VTK's own edges fade along thin triangles, and are as translucent as the surface.
  vtkNew<vtkActor> Outlines;
};

#endif
