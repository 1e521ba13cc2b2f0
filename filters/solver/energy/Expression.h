#pragma once

#include "solver/energy/Jet.h"

#include <string>
#include <vector>

namespace powercells {

/// A formula in m, with exact derivatives. VTK's parsers give none, and the weights are −f′(m).
class Expression {
public:
  /// Throws InputError, which says where, if the text cannot be parsed.
  explicit Expression(const std::string& formula);

  /// Safe on any number of threads.
  Jet operator()(double m) const;

  static constexpr int maximumLength = 4000;
  static constexpr int maximumDepth = 100;

  /// A step of the formula in postfix order. With no function it pushes the number, or m.
  struct Step {
    Jet (*unary)(const Jet&) = nullptr;
    Jet (*binary)(const Jet&, const Jet&) = nullptr;
    double number = 0;
    bool isMass = false;
  };

private:
  std::vector<Step> steps_;
};

} // namespace powercells
