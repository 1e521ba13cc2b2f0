#pragma once

#include "support/Jet.h"

#include <array>
#include <string>
#include <vector>

namespace powercells {

/// A formula in m, x, y, z and s, with exact derivatives. VTK's parsers give none, and the weights
/// are −f′(m).
class Expression {
public:
  /// The values of m, x, y, z and s. Their slopes give the direction of the derivatives.
  using Variables = std::array<Jet, 5>;
  static constexpr int massIndex = 0;
  static constexpr int firstCoordinate = 1;
  static constexpr int siteIndex = 4;

  /// Throws InputError, which says where, if the text cannot be parsed.
  explicit Expression(const std::string& formula);

  /// Safe on any number of threads.
  Jet operator()(const Variables& variables) const;
  /// By m, where the others are 0.
  Jet operator()(double m) const { return (*this)(Variables{Jet{m, 1}}); }

  bool usesSite() const { return usesAnyFrom(siteIndex); }
  bool dependsOnPlace() const { return usesAnyFrom(firstCoordinate); }

  static constexpr int maximumLength = 4000;
  static constexpr int maximumDepth = 100;

  /// A step of the formula in postfix order. With no function it pushes the number, or a variable.
  struct Step {
    Jet (*unary)(const Jet&) = nullptr;
    Jet (*binary)(const Jet&, const Jet&) = nullptr;
    double number = 0;
    int variable = -1;
  };

private:
  bool usesAnyFrom(int variable) const;

  std::vector<Step> steps_;
};

} // namespace powercells
