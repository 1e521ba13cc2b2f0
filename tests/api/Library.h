#pragma once

#include "powercells.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace powercells::testing {

inline double fieldOf(const Diagram& diagram, const char* name) {
  return diagram.cells.fields.named(name)[0];
}

inline std::vector<double> numbersOf(const Array& array) {
  std::vector<double> numbers(array.size());
  for (Id k = 0; k < array.size(); ++k) {
    numbers[k] = array[k];
  }
  return numbers;
}

inline double sumOf(const Array& array) {
  const std::vector<double> numbers = numbersOf(array);
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

inline Data cloudAt(std::vector<double> coordinates, int width = 2, Arrays arrays = {}) {
  return Data::cloud({"", std::move(coordinates), width}, std::move(arrays));
}

/// Of one type of cell, each with so many of the points in turn.
inline Data meshOf(CellType type, int size, std::vector<double> coordinates) {
  Data mesh = cloudAt(std::move(coordinates), 3);
  std::vector<int> points(mesh.points.rows);
  std::iota(points.begin(), points.end(), 0);
  std::vector<int> offsets;
  for (int first = 0; first <= mesh.points.rows; first += size) {
    offsets.push_back(first);
  }
  mesh.cellTypes = {"", std::vector(offsets.size() - 1, static_cast<std::uint8_t>(type))};
  mesh.offsets = {"", offsets};
  mesh.connectivity = {"", points};
  return mesh;
}

template <typename Work>
void expectRefused(const std::string& cause, const Work& work) {
  try {
    work();
    ADD_FAILURE() << "No error: " << cause;
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

} // namespace powercells::testing
