#include "Contestants.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Regular_triangulation_2.h>
#include <CGAL/Regular_triangulation_3.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_3.h>

#include <array>
#include <vector>

namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

using Triangulation2 = CGAL::Regular_triangulation_2<
    Kernel, CGAL::Triangulation_data_structure_2<
                CGAL::Triangulation_vertex_base_with_info_2<
                    int, Kernel, CGAL::Regular_triangulation_vertex_base_2<Kernel>>,
                CGAL::Regular_triangulation_face_base_2<Kernel>>>;

using Triangulation3 = CGAL::Regular_triangulation_3<
    Kernel, CGAL::Triangulation_data_structure_3<
                CGAL::Triangulation_vertex_base_with_info_3<
                    int, Kernel, CGAL::Regular_triangulation_vertex_base_3<Kernel>>,
                CGAL::Regular_triangulation_cell_base_3<
                    Kernel, CGAL::Triangulation_cell_base_3<Kernel>, CGAL::Discard_hidden_points>>>;

template <int D, typename Triangulation>
double triangulate(int seedCount, const double* seeds, std::uint64_t* summary) {
  std::vector<std::pair<typename Triangulation::Weighted_point, int>> points;
  points.reserve(seedCount);
  for (int i = 0; i < seedCount; ++i, seeds += D + 1) {
    if constexpr (D == 2) {
      points.push_back({{Kernel::Point_2(seeds[0], seeds[1]), seeds[2]}, i});
    } else {
      points.push_back({{Kernel::Point_3(seeds[0], seeds[1], seeds[2]), seeds[3]}, i});
    }
  }
  const Stopwatch stopwatch;
  Triangulation triangulation;
  triangulation.insert(points.begin(), points.end());
  const double seconds = stopwatch.seconds();

  const auto add = [&](const auto& simplices) {
    for (const auto simplex : simplices) {
      std::array<int, D + 1> corners{};
      for (int k = 0; k <= D; ++k) {
        corners[k] = simplex->vertex(k)->info();
      }
      summarise(corners, triangulation.dual(simplex), summary);
    }
  };
  if constexpr (D == 2) {
    add(triangulation.finite_face_handles());
  } else {
    add(triangulation.finite_cell_handles());
  }
  return seconds;
}

} // namespace

double triangulateWithCgal(int dimension, int seedCount, const double* seeds,
                           std::uint64_t* summary) {
  return dimension == 2 ? triangulate<2, Triangulation2>(seedCount, seeds, summary)
                        : triangulate<3, Triangulation3>(seedCount, seeds, summary);
}
