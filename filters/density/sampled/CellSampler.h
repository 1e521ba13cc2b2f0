#pragma once

#include "density/FaceIntegrals.h"
#include "density/sampled/Thumbnail.h"
#include "diagram/CellFaces.h"
#include "diagram/Moments.h"

namespace powercells {

/// Estimates the integrals of a thumbnail over cells and their faces, from about one sample for
/// each of its own. They are exact where it is constant, and otherwise err by about a hundredth.
class CellSampler {
public:
  /// Both must outlive it.
  CellSampler(const Thumbnail& thumbnail, const Domain<3>& domain)
      : thumbnail_(thumbnail), domain_(domain) {}

  // Both are about the generator.

  FaceMoments<3> over(const CellFaces<3>& faces, const Face& face) const {
    return over(faces, face, Vector<3>::Zero(), 1);
  }
  Moments<3> inside(const CellFaces<3>& faces) const;

private:
  /// Over the face once it is shrunk towards a point.
  FaceMoments<3> over(const CellFaces<3>& faces, const Face& face, const Vector<3>& apex,
                      double scale) const;

  const Thumbnail& thumbnail_;
  const Domain<3>& domain_;
};

} // namespace powercells
