/**
 * @class vtkSMDensityArrayDomain
 * @brief The arrays of the input that may give a density.
 *
 * Its superclass crashes on an array without a name, such as a CSV file's first column may be.
 */

#ifndef vtkSMDensityArrayDomain_h
#define vtkSMDensityArrayDomain_h

#include "PowerCellsPanelModule.h"

#include <vtkSMArrayListDomain.h>

class POWERCELLSPANEL_EXPORT vtkSMDensityArrayDomain : public vtkSMArrayListDomain {
public:
  static vtkSMDensityArrayDomain* New();
  vtkTypeMacro(vtkSMDensityArrayDomain, vtkSMArrayListDomain);

  void Update(vtkSMProperty* changed) override;
  int SetDefaultValues(vtkSMProperty*, bool) override { return 0; }
  /** Null but for Update, since the panel would mark that entry with a cross, like an error. */
  char* GetNoneString() override { return this->IsUpdating ? this->NoneString : nullptr; }

  vtkSMDensityArrayDomain(const vtkSMDensityArrayDomain&) = delete;
  void operator=(const vtkSMDensityArrayDomain&) = delete;

protected:
  vtkSMDensityArrayDomain() = default;
  ~vtkSMDensityArrayDomain() override = default;

  /** The list for s has the arrays of the candidates too. */
  vtkPVDataInformation* GetExtraDataInformation() override;

private:
  bool IsUpdating = false;
};

#endif
