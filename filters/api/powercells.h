/* The C interface of PowerCells. docs/library.md explains it, and docs/filters.md has the names of
 * the filters, of their inputs and of their settings. A job is for one thread at a time. */
#ifndef POWERCELLS_H
#define POWERCELLS_H

#include <stdint.h>

#ifndef _WIN32
#define POWERCELLS_API __attribute__((visibility("default")))
#elif defined(POWERCELLS_EXPORTS)
#define POWERCELLS_API __declspec(dllexport)
#else
#define POWERCELLS_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A filter with its inputs, its settings and its last solution. */
typedef struct powercells_job powercells_job;
/* The outputs of one run. It may outlast its job and the inputs. */
typedef struct powercells_result powercells_result;

/* What the functions return that can fail. After an error, powercells_error has the cause. */
enum { POWERCELLS_OK, POWERCELLS_ERROR, POWERCELLS_CANCELLED };

/* The kinds of block, and the types of value, as in powercells.hpp. */
enum {
  POWERCELLS_MESH,
  POWERCELLS_TABLE,
  POWERCELLS_IMAGE,
  POWERCELLS_RECTILINEAR_GRID,
  POWERCELLS_STRUCTURED_GRID
};
enum {
  POWERCELLS_INT8,
  POWERCELLS_UINT8,
  POWERCELLS_INT16,
  POWERCELLS_UINT16,
  POWERCELLS_INT32,
  POWERCELLS_UINT32,
  POWERCELLS_INT64,
  POWERCELLS_UINT64,
  POWERCELLS_FLOAT32,
  POWERCELLS_FLOAT64,
  POWERCELLS_ID,
  POWERCELLS_TEXT
};

/* Where in a block an array belongs. Those of its structure are named as the members of Data in
 * powercells.hpp, or as those of Input, TextFile and Dialect, which hold for the whole input. */
enum { POWERCELLS_POINT_ARRAYS, POWERCELLS_CELL_ARRAYS, POWERCELLS_FIELDS, POWERCELLS_STRUCTURE };

typedef struct {
  const char* name;
  int type;
  /* Row after row. Text is a pointer to UTF-8 for each value. */
  const void* values;
  int64_t rows;
  int width;
  /* The rest may be 0, and are as in powercells.hpp. Role 1 marks the scalars. */
  int role;
  int tag;
  const char* const* component_names;
  const uint8_t* palette;
  int palette_size;
} powercells_array;

/* Any member may be 0. The functions are called on the thread that runs the job. */
typedef struct {
  void* user;
  void (*show_progress)(void* user, double fraction, const char* stage);
  /* It is asked after each report of progress, and otherwise at most 20 times a second. */
  int (*wants_abort)(void* user);
  void (*warn)(void* user, const char* warning);
  /* Returns a number for the way between two coordinate systems, or -1 if there is none. */
  int (*find_transform)(void* user, const char* from, const char* to);
  void (*transform)(void* user, int found, double* x, double* y);
  /* For cells of higher order. The blocks of all inputs are numbered as they were added. */
  void (*shape_functions)(void* user, int block, int64_t cell, const double* parameters,
                          double* weights);
  /* Whether the polyhedra of the result are to be laid out as from VTK 9.4 on. */
  int lists_faces_apart;
} powercells_context;

/* How messages write a name: NumberOfSeeds, Number Of Seeds or number_of_seeds. */
enum { POWERCELLS_AS_DECLARED, POWERCELLS_AS_LABELS, POWERCELLS_AS_KEYWORDS };

POWERCELLS_API const char* powercells_version(void);

/* Null if there is no such filter. */
POWERCELLS_API powercells_job* powercells_new(const char* filter, int spelling);
POWERCELLS_API void powercells_delete(powercells_job* job);

/* The job's settings as JSON, with their values, ranges and choices. It lasts until the next call,
 * as does the error. */
POWERCELLS_API const char* powercells_describe(powercells_job* job);
POWERCELLS_API const char* powercells_error(const powercells_job* job);

/* A choice may be set by its number or by its text. The name of an array may follow the text
 * "Points" or "Cells". */
POWERCELLS_API int powercells_set_numbers(powercells_job* job, const char* setting,
                                          const double* numbers, int count);
POWERCELLS_API int powercells_set_texts(powercells_job* job, const char* setting,
                                        const char* const* texts, int count);

/* Starts a block of an input, to which the arrays that follow are added. Their numbers are
 * borrowed until the job has run, and never changed. */
POWERCELLS_API int powercells_add_block(powercells_job* job, const char* input, int kind);
POWERCELLS_API int powercells_add_array(powercells_job* job, int place,
                                        const powercells_array* array);

/* Uses up the inputs, and keeps the settings. The context may be null. On failure the result is
 * null. */
POWERCELLS_API int powercells_run(powercells_job* job, const powercells_context* context,
                                  powercells_result** result);
POWERCELLS_API void powercells_delete_result(powercells_result* result);

/* Gives an array of an output, which lasts as long as the result. Returns 0 if there is none with
 * that index. */
POWERCELLS_API int powercells_get_array(powercells_result* result, int output, int place, int index,
                                        powercells_array* array);

#ifdef __cplusplus
}
#endif

#endif
