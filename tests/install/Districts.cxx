// Two districts of equal population, on a map whose right half is three times as dense.
#include <powercells.hpp>

#include <cstdio>

int main() try {
  using namespace powercells;
  const double people[] = {1, 3};
  const double offices[] = {0.5, 0.5, 1.5, 0.5};
  PrescribedMassOptions options;
  options.Seeds = Data::cloud({"", offices, 2, 2});
  options.MassTolerance = 1e-12;
  const Diagram districts =
      prescribedMassDiagram(Data::image({"People", people, 2}, {2, 1, 0}), options);
  const Array& areas = districts.generators.pointArrays.named("Volume");
  std::printf("%.9f %.9f\n", areas[0], areas[1]);
} catch (const std::exception& error) {
  return std::puts(error.what());
}
