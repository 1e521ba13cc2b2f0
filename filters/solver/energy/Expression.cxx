#include "solver/energy/Expression.h"

#include "support/Error.h"
#include "support/Text.h"

#include <algorithm>
#include <cctype>
#include <map>

namespace powercells {
namespace {

using Step = Expression::Step;
using Unary = Jet (*)(const Jet&);
using Binary = Jet (*)(const Jet&, const Jet&);

Jet sine(const Jet& a) {
  return a.through(std::sin(a.value), std::cos(a.value), -std::sin(a.value));
}

Jet cosine(const Jet& a) {
  return a.through(std::cos(a.value), -std::sin(a.value), -std::cos(a.value));
}

Jet arctangent(const Jet& a) {
  const double slope = 1 / (1 + a.value * a.value);
  return a.through(std::atan(a.value), slope, -2 * a.value * slope * slope);
}

Jet hyperbolicTangent(const Jet& a) {
  const double value = std::tanh(a.value);
  return a.through(value, 1 - value * value, -2 * value * (1 - value * value));
}

Jet logOfOnePlus(const Jet& a) {
  const double slope = 1 / (1 + a.value);
  return a.through(std::log1p(a.value), slope, -slope * slope);
}

const std::map<std::string, Step>& names() {
  const auto unary = [](Unary function) { return Step{function}; };
  const auto binary = [](Binary function) { return Step{nullptr, function}; };
  const auto variable = [](int index) { return Step{nullptr, nullptr, 0, index}; };
  static const std::map<std::string, Step> table{
      {"m", variable(Expression::massIndex)},
      {"x", variable(Expression::firstCoordinate)},
      {"y", variable(Expression::firstCoordinate + 1)},
      {"z", variable(Expression::firstCoordinate + 2)},
      {"s", variable(Expression::siteIndex)},
      {"pi", {nullptr, nullptr, std::acos(-1.0)}},
      {"e", {nullptr, nullptr, std::exp(1.0)}},
      {"abs", unary([](const Jet& a) { return a.value < 0 ? -a : a; })},
      {"atan", unary(arctangent)},
      {"cbrt", unary([](const Jet& a) { return pow(a, {1.0 / 3}); })},
      {"cos", unary(cosine)},
      {"exp", unary(exp)},
      {"ln", unary(log)},
      {"log", unary(log)},
      {"log10", unary([](const Jet& a) { return 1 / std::log(10.0) * log(a); })},
      {"log1p", unary(logOfOnePlus)},
      {"log2", unary([](const Jet& a) { return 1 / std::log(2.0) * log(a); })},
      {"sin", unary(sine)},
      {"sqrt", unary([](const Jet& a) { return pow(a, {0.5}); })},
      {"tanh", unary(hyperbolicTangent)},
      {"max", binary([](const Jet& a, const Jet& b) { return a.value < b.value ? b : a; })},
      {"min", binary([](const Jet& a, const Jet& b) { return b.value < a.value ? b : a; })},
      {"pow", binary(pow)}};
  return table;
}

/// Recursive descent, with the usual precedence: −m^2 is −(m^2), and ^ groups to the right.
class Parser {
public:
  explicit Parser(const std::string& formula) : formula_(formula) {}

  std::vector<Step> parse() {
    sum();
    if (skipSpaces() < formula_.size()) {
      fail("an operator");
    }
    return steps_;
  }

private:
  [[noreturn]] void fail(const std::string& expected) const {
    throw InputError("`CostExpression` \"", formula_, "\" cannot be parsed: at character ", at_ + 1,
                     " it needs ", expected, ". Write a formula in m, such as sqrt(m).");
  }

  std::size_t skipSpaces() {
    at_ = std::min(formula_.find_first_not_of(" \t\r\n", at_), formula_.size());
    return at_;
  }

  bool take(const std::string& token) {
    const bool found = formula_.compare(skipSpaces(), token.size(), token) == 0;
    at_ += found ? token.size() : 0;
    return found;
  }

  void expect(const std::string& token) {
    if (!take(token)) {
      fail('"' + token + '"');
    }
  }

  void emit(Binary function) { steps_.push_back({nullptr, function}); }

  void sum() {
    for (product();;) {
      if (take("+")) {
        product();
        emit([](const Jet& a, const Jet& b) { return a + b; });
      } else if (take("-")) {
        product();
        emit([](const Jet& a, const Jet& b) { return a + -b; });
      } else {
        return;
      }
    }
  }

  void product() {
    for (signedPower();;) {
      if (take("*")) {
        signedPower();
        emit([](const Jet& a, const Jet& b) { return a * b; });
      } else if (take("/")) {
        signedPower();
        emit([](const Jet& a, const Jet& b) { return a / b; });
      } else {
        return;
      }
    }
  }

  void signedPower() {
    if (++depth_ > Expression::maximumDepth) {
      throw InputError("`CostExpression` is nested more than ", Expression::maximumDepth,
                       " deep. Simplify it.");
    }
    if (take("-")) {
      signedPower();
      steps_.push_back({[](const Jet& a) { return -a; }});
    } else if (take("+")) {
      signedPower();
    } else {
      operand();
      if (take("^") || take("**")) {
        signedPower();
        emit(pow);
      }
    }
    --depth_;
  }

  void operand() {
    if (take("(")) {
      sum();
      expect(")");
    } else if (std::isalpha(static_cast<unsigned char>(formula_[at_])) != 0) {
      named();
    } else {
      std::string_view rest = std::string_view(formula_).substr(at_);
      const std::optional<double> number = takeDecimal(rest);
      if (!number) {
        fail("a number, m or a function");
      }
      at_ = formula_.size() - rest.size();
      steps_.push_back({nullptr, nullptr, *number});
    }
  }

  void named() {
    std::size_t end = at_;
    while (std::isalnum(static_cast<unsigned char>(formula_[end])) != 0) {
      ++end;
    }
    const auto found = names().find(formula_.substr(at_, end - at_));
    if (found == names().end()) {
      std::string known;
      for (const auto& entry : names()) {
        known += (known.empty() ? "" : ", ") + entry.first;
      }
      fail("one of the names " + known);
    }
    at_ = end;
    const Step& step = found->second;
    if (step.unary != nullptr || step.binary != nullptr) {
      expect("(");
      sum();
      if (step.binary != nullptr) {
        expect(",");
        sum();
      }
      expect(")");
    }
    steps_.push_back(step);
  }

  const std::string& formula_;
  std::size_t at_ = 0;
  int depth_ = 0;
  std::vector<Step> steps_;
};

} // namespace

Expression::Expression(const std::string& formula) {
  if (formula.size() > maximumLength) {
    throw InputError("`CostExpression` has more than ", maximumLength, " characters. Shorten it.");
  }
  steps_ = Parser(formula).parse();
}

bool Expression::usesAnyFrom(int variable) const {
  return std::any_of(steps_.begin(), steps_.end(),
                     [variable](const Step& step) { return step.variable >= variable; });
}

Jet Expression::operator()(const Variables& variables) const {
  thread_local std::vector<Jet> stack;
  stack.clear();
  for (const Step& step : steps_) {
    if (step.unary != nullptr) {
      stack.back() = step.unary(stack.back());
    } else if (step.binary != nullptr) {
      const Jet right = stack.back();
      stack.pop_back();
      stack.back() = step.binary(stack.back(), right);
    } else {
      stack.push_back(step.variable >= 0 ? variables[step.variable] : Jet{step.number});
    }
  }
  return stack.back();
}

} // namespace powercells
