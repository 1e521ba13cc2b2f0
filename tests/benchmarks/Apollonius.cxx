#include "Contestants.h"

#include <CGAL/Apollonius_graph_2.h>
#include <CGAL/Apollonius_graph_filtered_traits_2.h>
#include <CGAL/Simple_cartesian.h>

#include <map>
#include <utility>

double apolloniusWithCgal(int seedCount, const double* seeds, int* pairs, int* isShown) {
  using Kernel = CGAL::Simple_cartesian<double>;
  using Graph = CGAL::Apollonius_graph_2<CGAL::Apollonius_graph_filtered_traits_2<Kernel>>;
  std::map<std::pair<double, double>, int> rows;
  const Stopwatch stopwatch;
  Graph graph;
  for (int i = 0; i < seedCount; ++i, seeds += 3) {
    rows[{seeds[0], seeds[1]}] = i;
    graph.insert({Kernel::Point_2(seeds[0], seeds[1]), seeds[2]});
  }
  const double seconds = stopwatch.seconds();

  const auto rowOf = [&](const auto& vertex) {
    return rows.at({vertex->site().x(), vertex->site().y()});
  };
  for (auto vertex = graph.finite_vertices_begin(); vertex != graph.finite_vertices_end();
       ++vertex) {
    isShown[rowOf(vertex)] = 1;
  }
  for (auto edge = graph.finite_edges_begin(); edge != graph.finite_edges_end(); ++edge) {
    *pairs++ = rowOf(edge->first->vertex((edge->second + 1) % 3));
    *pairs++ = rowOf(edge->first->vertex((edge->second + 2) % 3));
  }
  return seconds;
}
