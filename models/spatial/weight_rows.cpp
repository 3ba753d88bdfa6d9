#include "models/spatial/weight_rows.hpp"

#include <array>
#include <sstream>

#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

WeightRows rows_of_map(const Parameter& given, const std::string& what) {
  const Shape& shape = given.map.shape();
  if (shape.channels != 1)
    throw InputError{given.place, what + " is " + shape.text() + "; give an array of y and x, with no third axis"};
  WeightRows rows(shape.height);
  for (int y = 0; y < shape.height; ++y)
    for (int x = 0; x < shape.width; ++x) rows[y].push_back(given.map.at(y, x));
  return rows;
}

double weight_from(const std::string& word, const Place& place, const std::string& what) {
  try {
    return Parameter{what, word}.number({}, unbounded);
  } catch (const InputError&) {
    throw InputError{
        place, what + " has '" + word + "'; give plain numbers, as in [0.25, 0.5, 0.25], or a .npy file of y and x"};
  }
}

/// A list comes as one text from the command line. Outside brackets, a comma may be a decimal one, and so is refused.
std::string without_brackets(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> signs{{{"]", ";"}, {"[", " "}, {",", " "}}};
  return text.starts_with('[') ? std::string{trim(replace_signs(text, signs), " ;")} : text;
}

WeightRows rows_of_text(const Parameter& given, const std::string& what) {
  WeightRows rows;
  std::istringstream text{without_brackets(given.text)};
  for (std::string line; std::getline(text, line, ';');) {
    std::vector<double>& row = rows.emplace_back();
    std::istringstream words{line};
    for (std::string word; words >> word;) row.push_back(weight_from(word, given.place, what));
    if (row.size() != rows[0].size())
      throw InputError{given.place, "row " + std::to_string(rows.size()) + " of " + what + " has " +
                                        std::to_string(row.size()) + " weights, but the first has " +
                                        std::to_string(rows[0].size())};
  }
  return rows;
}

}  // namespace

WeightRows weight_rows(const Parameter& given, const std::string& what) {
  return given.map.shape().is_mosaic() ? rows_of_map(given, what) : rows_of_text(given, what);
}

}  // namespace retinasc::models
