#include "studies/design/tables.hpp"

#include "pipeline/input/table_file.hpp"

namespace retinasc {

TrialTraces read_trials(const std::filesystem::path& path) {
  const TableFile table{path};
  // A first column that runs 0, 1, 2 or 1, 2, 3 numbers the trials.
  std::vector<std::size_t> wanted;
  for (std::size_t column = table.columns().front().counts ? 1 : 0; column < table.columns().size(); ++column)
    wanted.push_back(column);
  const TableNumbers numbers = table.read(wanted);
  TrialTraces trials(numbers.lines.size());
  for (const std::vector<double>& column : numbers.columns)
    for (std::size_t row = 0; row < trials.size(); ++row) trials[row].push_back(column[row]);
  return trials;
}

SignalAndNoise read_spectra(const std::filesystem::path& path) {
  const TableFile table{path};
  if (table.columns().size() != 3)
    throw InputError{Place{path.string()}, "spectra need 3 columns: frequency [Hz], |I0| [pA s] and noise [pA^2/Hz]"};
  const auto column_in = [&](std::size_t column, const Unit& unit) {
    const ColumnLabel& label = table.columns()[column].label;
    const std::optional<Unit> given = label.unit_text.empty() ? unit : label.unit();
    // A radian is a plain number, so rad/s would pass for Hz.
    if (!given || !given->same_dimension(unit) || label.unit_text.find("rad") != std::string::npos)
      throw InputError{Place{path.string()}, "give the column '" + label.text + "' in " + unit.text()};
    std::vector<double> values = table.read({column}).columns.front();
    for (double& value : values) value = given->convert(value, unit);
    return values;
  };
  return {.frequency = column_in(0, "Hz"), .signal = column_in(1, "pA s"), .noise = column_in(2, "pA^2/Hz")};
}

}  // namespace retinasc
