#include "engine/expr_parser.hpp"

#include <charconv>
#include <cmath>
#include <numbers>

#include "engine/text.hpp"

namespace retinasc {
namespace {

using Arguments = std::vector<Expr>;

struct Function {
  std::string_view name;
  std::size_t arity;
  Expr (*call)(const Arguments&);
};

template <Expr (*function)(const Expr&)>
constexpr Function unary(std::string_view name) {
  return {name, 1, [](const Arguments& a) { return function(a[0]); }};
}

template <Expr (*function)(const Expr&, const Expr&)>
constexpr Function binary(std::string_view name) {
  return {name, 2, [](const Arguments& a) { return function(a[0], a[1]); }};
}

constexpr std::array functions{
    unary<sqrt>("sqrt"),
    unary<abs>("abs"),
    unary<exp>("exp"),
    unary<expm1>("expm1"),
    unary<log>("log"),
    unary<sin>("sin"),
    unary<cos>("cos"),
    unary<tanh>("tanh"),
    unary<floor>("floor"),
    binary<pow>("pow"),
    binary<min>("min"),
    binary<max>("max"),
    Function{"select", 3, [](const Arguments& a) { return select(a[0], a[1], a[2]); }},
};

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) { return c == '_' || c == '$' || (c & 0x80) != 0 || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z'); }

class ExprParser {
 public:
  ExprParser(std::string_view text, const NameLookup& lookup) : text_{text}, lookup_{lookup} {}

  Expr whole() {
    if (text_.size() > longest)
      throw InputError{"the formula is longer than " + std::to_string(longest) + " characters"};
    Expr value = comparison();
    if (peek() != '\0') expected("an operator");
    return value;
  }

  /// The offset of what an error is about.
  std::size_t blamed = 0;

 private:
  static constexpr std::size_t longest = 4000;
  static constexpr int deepest = 100;

  char peek() {
    while (at_ < text_.size() && (text_[at_] == ' ' || text_[at_] == '\t' || text_[at_] == '\n')) ++at_;
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool take(std::string_view sign) {
    if (peek() == '\0' || !text_.substr(at_).starts_with(sign)) return false;
    at_ += sign.size();
    return true;
  }

  [[noreturn]] void expected(const std::string& what) {
    blamed = at_;
    throw InputError{
        "expected " + what +
        (peek() == '\0' ? " at the end of '" + std::string{text_} : " before '" + std::string{text_.substr(at_)}) +
        "'"};
  }

  /// Reads the right side of an operator, and then blames the operator for any mismatch of units.
  Expr operand(Expr (ExprParser::*level)()) {
    const std::size_t sign = at_ - 1;
    Expr value = (this->*level)();
    blamed = sign;
    return value;
  }

  Expr comparison() {
    Expr left = sum();
    if (take("<=")) return 1 - (left > operand(&ExprParser::sum));
    if (take(">=")) return 1 - (left < operand(&ExprParser::sum));
    if (take("<")) return left < operand(&ExprParser::sum);
    if (take(">")) return left > operand(&ExprParser::sum);
    return left;
  }

  Expr sum() {
    Expr value = product();
    while (peek() == '+' || peek() == '-')
      value = text_[at_++] == '+' ? value + operand(&ExprParser::product) : value - operand(&ExprParser::product);
    return value;
  }

  Expr product() {
    Expr value = signed_power();
    while (peek() == '*' || peek() == '/')
      value =
          text_[at_++] == '*' ? value * operand(&ExprParser::signed_power) : value / operand(&ExprParser::signed_power);
    return value;
  }

  Expr signed_power() {
    blamed = at_;
    if (++depth_ > deepest) throw InputError{"the formula nests more than " + std::to_string(deepest) + " deep"};
    const bool negative = take("-");
    Expr value = negative || take("+") ? signed_power() : power();
    --depth_;
    return negative ? -value : value;
  }

  Expr power() {
    const Expr base = atom();
    return take("^") || take("**") ? pow(base, operand(&ExprParser::signed_power)) : base;
  }

  Expr atom() {
    if (take("(")) {
      Expr inner = comparison();
      if (!take(")")) expected("')'");
      return inner;
    }
    if (is_decimal_digit(peek()) || peek() == '.') return quantity();
    if (!starts_name(peek())) expected("a number, a name or '('");
    const std::size_t begin = at_;
    const std::string word = name();
    if (take("(")) return call(word, begin);
    return word == "pi" ? std::numbers::pi : lookup_(word);
  }

  std::string name() {
    blamed = at_++;
    while (at_ < text_.size() && (starts_name(text_[at_]) || is_decimal_digit(text_[at_]))) ++at_;
    return std::string{text_.substr(blamed, at_ - blamed)};
  }

  Expr quantity() {
    double number = 0;
    const auto [end, fault] = std::from_chars(text_.data() + at_, text_.end(), number);
    if (fault != std::errc{}) expected("a number of ordinary size");
    at_ = end - text_.data();
    if (starts_name(peek()) && peek() != '$') return {number, Unit{name()}};
    if (!take("[")) return number;
    blamed = at_;
    at_ = std::min(text_.find(']', at_), text_.size());
    const Unit unit{text_.substr(blamed, at_ - blamed)};
    if (!take("]")) expected("']'");
    return {number, unit};
  }

  Expr call(const std::string& word, std::size_t begin) {
    const Function* function = find_named(functions, word);
    if (function == nullptr)
      throw InputError{"unknown function '" + word + "'" + suggestion(word, names_of(functions))};
    Arguments arguments{comparison()};
    while (take(",")) arguments.push_back(comparison());
    if (!take(")")) expected("',' or ')'");
    blamed = begin;
    if (arguments.size() != function->arity)
      throw InputError{word + " takes " + std::to_string(function->arity) +
                       (function->arity == 1 ? " argument" : " arguments")};
    return function->call(arguments);
  }

  std::string_view text_;
  const NameLookup& lookup_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

Expr parse_expr(std::string_view text, const NameLookup& lookup, const Place& place) {
  ExprParser parser{text, lookup};
  try {
    return parser.whole();
  } catch (const InputError& error) {
    throw InputError{{place.file, place.line, place.column + static_cast<int>(parser.blamed)}, error.what()};
  }
}

}  // namespace retinasc
