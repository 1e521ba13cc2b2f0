/**
 * @class vtkSMSeedArrayDomain
 * @brief The names of the seeds' arrays, for a drop-down that starts with the empty name.
 *
 * The seeds are the required property Seeds or, where that is not set, Input. ParaView's own
 * vtkSMArrayListDomain can follow only one input, and picks an array by itself.
 */

#ifndef vtkSMSeedArrayDomain_h
#define vtkSMSeedArrayDomain_h

#include "PowerCellsPanelModule.h"

#include <vtkSMStringListDomain.h>

class POWERCELLSPANEL_EXPORT vtkSMSeedArrayDomain : public vtkSMStringListDomain {
public:
  static vtkSMSeedArrayDomain* New();
  vtkTypeMacro(vtkSMSeedArrayDomain, vtkSMStringListDomain);

  void Update(vtkSMProperty* changed) override;
  int SetDefaultValues(vtkSMProperty*, bool) override { return 0; }

  vtkSMSeedArrayDomain(const vtkSMSeedArrayDomain&) = delete;
  void operator=(const vtkSMSeedArrayDomain&) = delete;

protected:
  vtkSMSeedArrayDomain() = default;
  ~vtkSMSeedArrayDomain() override = default;
};

#endif
