#include "pipeline/input/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/text.hpp"
#include "pipeline/input/table_file.hpp"

namespace retinasc {
namespace {

/// Decides which columns of a table are the time and the values, and in what unit the time is.
class SeriesChooser {
 public:
  SeriesChooser(const TableFile& table, const TableOptions& options, std::string file)
      : table_{table}, columns_{table.columns()}, options_{options}, file_{std::move(file)} {
    while (first_ + 1 < columns_.size() && is_index(first_)) ++first_;
  }

  std::size_t time_column() const {
    if (!options_.time_column.empty()) return table_.find(options_.time_column);
    if (columns_[first_].label.names_time()) return first_;
    for (std::size_t i = first_ + 1; i < columns_.size(); ++i)
      if (columns_[i].label.names_time())
        fail(fmt::format("has '{1}' after its first column, '{0}'; set time_column to the one that holds the time",
                         table_.name_of(first_), table_.name_of(i)));
    return first_;
  }

  std::size_t value_column(std::optional<std::size_t> time) const {
    if (!options_.column.empty()) {
      const std::size_t column = table_.find(options_.column);
      if (column == time && options_.time_column.empty())
        fail(fmt::format("has '{}' as its time column; choose another column, or set time_column or rate",
                         table_.name_of(column)));
      return column;
    }
    const std::vector<std::size_t> found = data_columns(time);
    if (found.empty()) fail("has no column of values beside the time; if it has no time column, set rate");
    if (found.size() == 1) return found[0];
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const std::size_t column : found) names.push_back(table_.name_of(column));
    const bool may_be_decimals = columns_.size() == 2 && table_.separator() == ',' && columns_[1].label.text.empty();
    fail(fmt::format("has {} data columns; set column{}{}", found.size(), suggestion("", names),
                     may_be_decimals ? "; or set decimal: ',' if each row is one number" : ""));
  }

  Unit time_unit(std::size_t time) const {
    if (options_.time_unit) return *options_.time_unit;
    const ColumnLabel& label = columns_[time].label;
    if (const std::optional<Unit> unit = label.time_unit()) return *unit;
    if (!label.unit_text.empty())
      fail(fmt::format("has the time column '{}', but '{}' is no unit of time; set time_unit, time_column or rate",
                       label.text, label.unit_text));
    for (const std::string_view unit : {"(ms)", "[ms]", "_ms", " ms", "(us)", "[us]", "(min)", "[min]"})
      if (lower_case(table_.title()).find(unit) != std::string::npos)
        fail("has a unit of time in a header that does not match its columns; set time_unit");
    return "s";
  }

 private:
  [[noreturn]] void fail(const std::string& what) const {
    throw InputError{options_.place, fmt::format("'{}' {}", file_, what)};
  }

  /// An empty margin, or the row numbers that pandas and R write. An unnamed pandas index may also be the time itself.
  bool is_index(std::size_t column) const {
    const std::string name = lower_case(columns_[column].label.text);
    const ColumnLabel& next = columns_[column + 1].label;
    if (!name.empty() && !name.starts_with("unnamed: ") && name != "index") return false;
    if (name.empty() && !columns_[column].numeric) return true;
    return next.names_time() || (columns_[column].counts && !next.text.empty());
  }

  /// The columns of numbers, or else those of text, so that reading one shows what is wrong with it.
  std::vector<std::size_t> data_columns(std::optional<std::size_t> time) const {
    std::vector<std::size_t> numbers;
    std::vector<std::size_t> texts;
    for (std::size_t i = first_; i < columns_.size(); ++i)
      if (i != time) (columns_[i].numeric ? numbers : texts).push_back(i);
    return numbers.empty() ? texts : numbers;
  }

  const TableFile& table_;
  const std::vector<TableColumn>& columns_;
  const TableOptions& options_;
  std::string file_;
  std::size_t first_ = 0;  ///< The first column that is no index.
};

void check_table_options(const TableOptions& options) {
  if (options.rate && !(*options.rate > 0 && std::isnormal(*options.rate)))
    throw InputError{options.place, "rate must be above 0 Hz"};
  if (options.rate && (!options.time_column.empty() || options.time_unit))
    throw InputError{options.place, "rate is for a table with no time column; remove it, or time_column and time_unit"};
  if (options.time_unit && !options.time_unit->same_dimension("s"))
    throw InputError{options.place,
                     fmt::format("time_unit must be a unit of time, such as ms, not {}", options.time_unit->text())};
}

void check_time_advances(const std::vector<double>& time, const std::vector<int>& lines, const std::string& file) {
  const std::size_t row = std::is_sorted_until(time.begin(), time.end()) - time.begin();
  if (row < time.size())
    throw InputError{{file, lines[row]},
                     fmt::format("time goes backwards, from {} on line {} to {}; sort the rows, or set time_column or "
                                 "rate if this column is not the time",
                                 time[row - 1], lines[row - 1], time[row])};
}

/// Divides for a small unit, so that 9 ms is the same double as 0.009 s.
void convert_to_seconds(std::vector<double>& time, const Unit& unit) {
  const double seconds = unit.convert(1, "s");
  const double per_second = Unit{"s"}.convert(1, unit);
  for (double& t : time) t = seconds < 1 ? t / per_second : t * seconds;
}

}  // namespace

TimeSeries read_time_series(const std::filesystem::path& path, const TableOptions& options) {
  check_table_options(options);
  const TableFile table{path, options.decimal, options.place};
  const SeriesChooser chooser{table, options, path.string()};
  const std::optional<std::size_t> time = options.rate ? std::nullopt : std::optional{chooser.time_column()};
  const std::size_t column = chooser.value_column(time);

  TimeSeries series{.unit = table.columns()[column].label.unit()};
  if (time) {
    const Unit unit = chooser.time_unit(*time);
    TableNumbers numbers = table.read({*time, column});
    check_time_advances(numbers.columns[0], numbers.lines, path.string());
    series.time = std::move(numbers.columns[0]);
    series.values = std::move(numbers.columns[1]);
    convert_to_seconds(series.time, unit);
  } else {
    series.values = std::move(table.read({column}).columns[0]);
    series.time.resize(series.values.size());
    for (std::size_t i = 0; i < series.time.size(); ++i) series.time[i] = static_cast<double>(i) / *options.rate;
  }
  return series;
}

}  // namespace retinasc
