#include "pipeline/input/table_label.hpp"

#include <array>
#include <retinasc/engine/error.hpp>

#include "engine/text.hpp"

namespace retinasc {
namespace {

std::optional<Unit> unit_if_known(std::string_view text) {
  constexpr std::size_t longest = 100;
  if (text.empty() || text.size() > longest) return std::nullopt;
  try {
    Unit unit{text};
    if (!unit.open()) return unit;
  } catch (const InputError&) {
    // Brackets hold all sorts of remarks, such as (a.u.) and (left eye).
  }
  return std::nullopt;
}

}  // namespace

ColumnLabel ColumnLabel::parse(std::string_view cell) {
  std::string text;
  for (const char c : trim(cell))
    if (c != '"' || !text.ends_with('"')) text += c == '\n' ? ' ' : c;
  if (!text.ends_with(')') && !text.ends_with(']')) return {text, text};
  int depth = 0;
  for (std::size_t i = text.size(); i-- > 0;) {
    if (text[i] == ')' || text[i] == ']') ++depth;
    if ((text[i] == '(' || text[i] == '[') && --depth == 0)
      return {text, std::string{trim(text.substr(0, i))}, std::string{trim(text.substr(i + 1, text.size() - i - 2))}};
  }
  return {text, text};
}

std::optional<Unit> ColumnLabel::unit() const {
  // In a header of one letter case, this would be read as per siemens or not at all.
  if (lower_case(unit_text) == "r*/s") return Unit{"1/s"};
  return unit_if_known(unit_text);
}

std::optional<Unit> ColumnLabel::time_unit() const {
  if (auto unit = time_unit_named(unit_text)) return unit;
  const std::string lower = lower_case(name);
  const std::string last_word = lower.substr(lower.find_last_of(" _/.,-") + 1);
  if (lower.ends_with("per_" + last_word)) return std::nullopt;
  return time_unit_named(last_word.starts_with("time") ? last_word.substr(4) : last_word);
}

bool ColumnLabel::names_time() const {
  const std::string lower = lower_case(name);
  const std::string first_word = lower.substr(0, lower.find_first_of(" _/"));
  return lower == "t" || lower == "time" || ((first_word == "t" || first_word.starts_with("time")) && time_unit());
}

std::optional<Unit> time_unit_named(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> spelled{{{"millisecond", "ms"},
                                                                                  {"millis", "ms"},
                                                                                  {"microsecond", "us"},
                                                                                  {"micros", "us"},
                                                                                  {"nanosecond", "ns"},
                                                                                  {"msecs", "ms"},
                                                                                  {"secs", "s"},
                                                                                  {"mins", "min"},
                                                                                  {"hr", "h"}}};
  const std::string lower = lower_case(word);
  for (const auto& [start, symbol] : spelled)
    if (lower.starts_with(start)) return Unit{symbol};
  std::optional<Unit> unit = unit_if_known(lower);
  return unit && unit->same_dimension("s") ? unit : std::nullopt;
}

}  // namespace retinasc
