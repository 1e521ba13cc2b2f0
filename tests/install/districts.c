/* Two districts of equal population, on a map whose right half is three times as dense. */
#include <powercells.h>

#include <stdio.h>
#include <string.h>

int main(void) {
  const int extent[] = {0, 2, 0, 1, 0, 0};
  const double people[] = {1, 3};
  const double offices[] = {0.5, 0.5, 1.5, 0.5};
  const double tolerance = 1e-12;
  powercells_job* job = powercells_new("PrescribedMassDiagram", POWERCELLS_AS_DECLARED);
  powercells_add_block(job, "Input", POWERCELLS_IMAGE);
  powercells_add_array(job, POWERCELLS_STRUCTURE,
                       &(powercells_array){"extent", POWERCELLS_INT32, extent, 6, 1});
  powercells_add_array(job, POWERCELLS_CELL_ARRAYS,
                       &(powercells_array){"People", POWERCELLS_FLOAT64, people, 2, 1});
  powercells_add_block(job, "Seeds", POWERCELLS_MESH);
  powercells_add_array(job, POWERCELLS_STRUCTURE,
                       &(powercells_array){"points", POWERCELLS_FLOAT64, offices, 2, 2});
  powercells_set_numbers(job, "MassTolerance", &tolerance, 1);
  powercells_result* result = NULL;
  if (powercells_run(job, NULL, &result) != POWERCELLS_OK) {
    puts(powercells_error(job));
  }
  powercells_array array;
  for (int k = 0; powercells_get_array(result, 1, POWERCELLS_POINT_ARRAYS, k, &array); ++k) {
    if (strcmp(array.name, "Volume") == 0) {
      const double* areas = array.values;
      printf("%.9f %.9f\n", areas[0], areas[1]);
    }
  }
  powercells_delete_result(result);
  powercells_delete(job);
}
