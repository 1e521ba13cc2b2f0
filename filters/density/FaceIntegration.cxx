#include "density/FaceIntegration.h"

#include "geometry/SimplexIntegrals.h"

#include <algorithm>
#include <optional>

namespace powercells {
namespace {

/// Calls visit(corners, area) for the segments or triangles that make up a face. The columns are
/// their corners, from the generator.
template <int D, typename Visit>
void forEachSimplexOf(const CellFaces<D>& faces, const Face& face, const Visit& visit) {
  const Vector<D>& generator = faces.diagram().positionOf(faces.cell());
  Eigen::Matrix<double, D, D> corners;
  corners.col(0) = faces.corner(face, 0) - generator;
  corners.col(D - 1) = faces.corner(face, 1) - generator;
  if constexpr (D == 2) {
    visit(corners, (corners.col(1) - corners.col(0)).norm());
  } else {
    for (int k = 2; k < face.size; ++k) {
      corners.col(1) = corners.col(2);
      corners.col(2) = faces.corner(face, k) - generator;
      visit(corners,
            (corners.col(1) - corners.col(0)).cross(corners.col(2) - corners.col(0)).norm() / 2);
    }
  }
}

template <int D>
FaceMoments<D> momentsOfOne(const CellFaces<D>& faces, const Face& face) {
  FaceMoments<D> moments = FaceMoments<D>::Zero();
  forEachSimplexOf(faces, face, [&](const Eigen::Matrix<double, D, D>& corners, double area) {
    Facet<D> facet;
    for (int k = 0; k < D; ++k) {
      facet[k] = corners.col(k);
    }
    moments += productMomentsOf<D, D>(facet, area);
  });
  return moments;
}

/// Nothing if the face is listed from its other side.
template <int D>
std::optional<Interface<D>> interfaceOf(const CellFaces<D>& faces, const Face& face) {
  const PowerDiagram<D>& diagram = faces.diagram();
  const int cell = faces.cell();
  Interface<D> side{diagram.generatorOf(cell), ~face.neighbour,   face.neighbour,
                    Vector<D>::Zero(),         Vector<D>::Zero(), 0};
  if (diagram.isGhost(face.neighbour)) {
    side.neighbour = face.neighbour - diagram.siteOf(0);
    side.isRepeat =
        diagram.sites().rank(face.neighbour) < diagram.sites().rank(diagram.siteOf(cell));
    side.step = diagram.positionBeside(cell, face.neighbour) - diagram.positionOf(cell);
  } else if (!diagram.sites().isWall(face.neighbour)) {
    const Copy<D> beyond = diagram.copyAt(face.neighbour);
    side.neighbour = diagram.generatorOf(beyond.cell);
    if (side.neighbour != side.generator ? side.neighbour < side.generator
                                         : isEarlierShift<D>(beyond.shift, Shift<D>::Zero())) {
      return std::nullopt;
    }
    side.step = diagram.positionBeside(cell, face.neighbour) - diagram.positionOf(cell);
  }
  forEachSimplexOf(faces, face, [&](const auto& corners, double area) {
    side.area += area;
    side.centre += area * corners.rowwise().sum();
  });
  side.centre *= side.area > 0 ? 1 / (D * side.area) : 0;
  return side;
}

template <int D>
void addFacesOf(const CellFaces<D>& faces, const FaceOptions& options,
                const FaceIntegrator<D>& integrator, int worker, FaceIntegrals<D>& integrals) {
  for (const Face& face : faces) {
    const std::optional<Interface<D>> side = interfaceOf(faces, face);
    if (!side || (side->neighbour < 0 && !options.includesWalls)) {
      continue;
    }
    integrals.faces.push_back(*side);
    integrals.masses.push_back(side->area);
    if (integrator || options.keepsMoments) {
      const FaceMoments<D> own =
          integrator ? integrator(worker, faces, face) : momentsOfOne(faces, face);
      integrals.masses.back() = own(D, D);
      if (options.keepsMoments) {
        integrals.moments.push_back(own);
      }
    }
  }
}

template <int D>
FaceIntegrals<D> joinedFaces(std::vector<FaceIntegrals<D>> parts, const Execution& execution) {
  FaceIntegrals<D> all;
  const auto join = [&](auto list) {
    std::vector<std::decay_t<decltype(all.*list)>> lists(parts.size());
    for (int k = 0; k < count(parts); ++k) {
      lists[k] = std::move(parts[k].*list);
    }
    all.*list = joined(lists);
  };
  execution.forEach(2, count(parts) > 1 ? 1 : 2, [&](int task) {
    if (task == 0) {
      join(&FaceIntegrals<D>::faces);
    } else {
      join(&FaceIntegrals<D>::masses);
      join(&FaceIntegrals<D>::moments);
    }
  });
  return all;
}

} // namespace

template <int D>
FaceIntegrals<D> integrateOverFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                    const FaceIntegrator<D>& integrator,
                                    const Execution& execution) {
  const int blockSize = integrator ? std::clamp(diagram.cellCount() / 256, 1, 256) : 256;
  std::vector<FaceIntegrals<D>> parts(blockCount(diagram.cellCount(), blockSize));
  std::vector<CellFaces<D>> walkers(execution.threads(), CellFaces<D>(diagram));
  execution.forEachBlock(diagram.cellCount(), blockSize, [&](const Block& block) {
    const int usualCount = (D == 2 ? 4 : 10) * (block.end - block.begin);
    FaceIntegrals<D> part;
    part.faces.reserve(usualCount);
    part.masses.reserve(usualCount);
    part.moments.reserve(options.keepsMoments ? usualCount : 0);
    for (int cell = block.begin; cell < block.end; ++cell) {
      addFacesOf(walkers[block.worker].of(cell), options, integrator, block.worker, part);
    }
    parts[block.index] = std::move(part);
  });
  return joinedFaces(std::move(parts), execution);
}

POWERCELLS_INSTANTIATE(integrateOverFaces);

} // namespace powercells
