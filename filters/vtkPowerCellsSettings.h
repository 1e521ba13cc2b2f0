/**
 * @file vtkPowerCellsSettings.h
 * @brief Gives a filter VTK's accessors for a group of the settings in powercells.hpp.
 *
 * The filter keeps them in a member called Options. docs/filters.md describes each.
 */

#ifndef vtkPowerCellsSettings_h
#define vtkPowerCellsSettings_h

#include "powercells.hpp"

#include <vtkWrappingHints.h>

#include <tuple>

#ifndef __VTK_WRAP__
namespace powercells {

/// What a filter keeps from one run to the next.
struct FilterState {
  Context context;
  bool wasAborted = false;
};

} // namespace powercells
#endif

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names.
#define vtkPowerCellsAssign(Name, ...)                                                             \
  if (const decltype(this->Options.Name) given __VA_ARGS__; this->Options.Name != given) {         \
    this->Options.Name = given;                                                                    \
    this->Modified();                                                                              \
  }

#define vtkPowerCellsValue(Type, Name)                                                             \
  virtual void Set##Name(Type value) {                                                             \
    vtkPowerCellsAssign(Name, = static_cast<decltype(this->Options.Name)>(value))                  \
  }                                                                                                \
  virtual Type Get##Name() { return static_cast<Type>(this->Options.Name); }

#define vtkPowerCellsVector(Type, size, Name)                                                      \
  virtual Type* Get##Name() VTK_SIZEHINT(size) { return this->Options.Name.data(); }               \
  virtual void Get##Name(Type values[size]) { std::copy_n(this->Get##Name(), size, values); }

#define vtkPowerCellsTriple(Type, Name)                                                            \
  virtual void Set##Name(Type a, Type b, Type c) { vtkPowerCellsAssign(Name, {a, b, c}) }          \
  virtual void Set##Name(const Type v[3]) { this->Set##Name(v[0], v[1], v[2]); }                   \
  virtual void Get##Name(Type& a, Type& b, Type& c) {                                              \
    std::tie(a, b, c) = std::tuple_cat(this->Options.Name);                                        \
  }                                                                                                \
  vtkPowerCellsVector(Type, 3, Name)

#define vtkPowerCells_bool(Name) vtkPowerCellsValue(bool, Name)
#define vtkPowerCells_int(Name) vtkPowerCellsValue(int, Name)
#define vtkPowerCells_double(Name) vtkPowerCellsValue(double, Name)
#define vtkPowerCells_Int3(Name) vtkPowerCellsTriple(int, Name)
#define vtkPowerCells_Real3(Name) vtkPowerCellsTriple(double, Name)
#define vtkPowerCells_Real6(Name)                                                                  \
  virtual void Set##Name(double a, double b, double c, double d, double e, double f) {             \
    vtkPowerCellsAssign(Name, {a, b, c, d, e, f})                                                  \
  }                                                                                                \
  virtual void Set##Name(const double v[6]) { this->Set##Name(v[0], v[1], v[2], v[3], v[4], v[5]); } \
  virtual void Get##Name(double& a, double& b, double& c, double& d, double& e, double& f) {       \
    std::tie(a, b, c, d, e, f) = std::tuple_cat(this->Options.Name);                               \
  }                                                                                                \
  vtkPowerCellsVector(double, 6, Name)
#define vtkPowerCells_Text(Name)                                                                   \
  virtual void Set##Name(const char* text) { vtkPowerCellsAssign(Name, = text ? text : "") }       \
  virtual const char* Get##Name() { return this->Options.Name.c_str(); }
// These have commands of other names.
#define vtkPowerCells_Names(Name)
#define vtkPowerCells_ArrayName(Name)

#define vtkPowerCellsList(Item)                                                                    \
  void Add##Item(const char* name) {                                                               \
    this->Options.Item##s.emplace_back(name ? name : "");                                          \
    this->Modified();                                                                              \
  }                                                                                                \
  void Clear##Item##s() { vtkPowerCellsAssign(Item##s, {}) }

#define vtkPowerCellsInput(Name, port)                                                             \
  void Set##Name##Connection(vtkAlgorithmOutput* data) { this->SetInputConnection(port, data); }   \
  void Set##Name##Data(vtkDataObject* data) { this->SetInputDataObject(port, data); }

#define vtkPowerCellsSetting(Type, Name, value, range) vtkPowerCells_##Type(Name)
#define vtkPowerCellsChoice(Choices, Name, value) vtkPowerCellsValue(int, Name)
#define vtkPowerCellsSettings(GROUP) \
  POWERCELLS_##GROUP##_SETTINGS(vtkPowerCellsSetting, vtkPowerCellsChoice)
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

#endif
