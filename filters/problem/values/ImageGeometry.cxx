#include "problem/values/ImageGeometry.h"

#include "data/Cells.h"
#include "settings/Request.h"
#include "support/Error.h"

namespace powercells {

ImageGeometry::ImageGeometry(const Data& image) {
  const Eigen::Matrix<int, 2, 3> extent(image.extent.data());
  voxels = extent.row(1) - extent.row(0);
  if ((voxels.array() > 0).count() < 2) {
    throw InputError("The input image has ", voxels[0] + 1, " x ", voxels[1] + 1, " x ",
                     voxels[2] + 1, " points, so it is not 2D or 3D. Give an image that has at ",
                     "least two points along two axes.");
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double step = spacingOf(image)[axis];
    const double origin = image.origin[axis];
    if (!(std::abs(origin) + std::abs(step) * extent.col(axis).cwiseAbs().maxCoeff() <=
          largestCoordinate)) {
      throw InputError("The input image has the spacing ", step, " and the origin ", origin,
                       " along axis ", axis, ". Give it a finite origin and spacing.");
    }
  }
  const Eigen::Matrix3d steps = stepsOf(image);
  const Point corner = placeOfIndex(image, extent.row(0).cast<double>());

  axes.setZero();
  spacing.setZero();
  for (int axis = 0; axis < 3; ++axis) {
    if (voxels[axis] == 0) {
      flatAxis = axis;
      continue;
    }
    spacing[axis] = steps.col(axis).norm();
    if (spacing[axis] == 0) {
      throw InputError("The input image has ", voxels[axis] + 1, " points but the spacing 0 along ",
                       "axis ", axis, ". Give it a spacing or, for 2D, one point: in Resample To ",
                       "Image, set Sampling Dimensions to 1 along that axis.");
    }

    // Scanners store directions in single precision, so they are at right angles only nearly.
    const Point unit = steps.col(axis) / spacing[axis];
    const Point lean = axes.transpose() * unit;
    if (!(lean.norm() <= 1e-4)) {
      throw InputError("The axes of the input image are not at right angles. Apply Resample To "
                       "Image first.");
    }
    axes.col(axis) = (unit - axes * lean).normalized();
  }
  if (flatAxis >= 0) {
    axes.col(flatAxis) = axes.col((flatAxis + 1) % 3).cross(axes.col((flatAxis + 2) % 3));
  }
  bounds.min() = axes.transpose() * corner;
  bounds.max() = bounds.min() + spacing.cwiseProduct(voxels.cast<double>());
}

} // namespace powercells
