/**
 * @class vtkPowerCellsGeoJSONWriter
 * @brief Saves 2D cells, faces or generators for a GIS.
 *
 * The pieces of a cell become one feature, with the arrays of the whole cell. The coordinates are
 * written as they are. With several processes the first writes the one file.
 */

#ifndef vtkPowerCellsGeoJSONWriter_h
#define vtkPowerCellsGeoJSONWriter_h

#include "PowerCellsFiltersModule.h"
#include "vtkPowerCellsSettings.h"

#include <vtkWriter.h>

class POWERCELLSFILTERS_EXPORT vtkPowerCellsGeoJSONWriter : public vtkWriter {
public:
  static vtkPowerCellsGeoJSONWriter* New();
  vtkTypeMacro(vtkPowerCellsGeoJSONWriter, vtkWriter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

  vtkPowerCellsSettings(WRITER);

  vtkPowerCellsGeoJSONWriter(const vtkPowerCellsGeoJSONWriter&) = delete;
  void operator=(const vtkPowerCellsGeoJSONWriter&) = delete;

protected:
  vtkPowerCellsGeoJSONWriter() = default;
  ~vtkPowerCellsGeoJSONWriter() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  void WriteData() override;

private:
  powercells::WriterOptions Options;
  powercells::FilterState State;
};

#endif
