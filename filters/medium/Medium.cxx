#include "medium/Medium.h"

#include "medium/Tessellation.h"

namespace powercells {

template <int D>
Tessellation<D> Medium<D>::piecesInTheBox(const Tessellation<D>& /*whole*/, OutputType /*type*/,
                                          const Execution& /*execution*/) const {
  return {};
}

template class Medium<2>;
template class Medium<3>;

} // namespace powercells
