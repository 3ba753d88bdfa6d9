#include "pipeline/light/spectrum_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/symbolic/light_units.hpp"
#include "formats/tables/table_file.hpp"
#include "formats/tables/table_settings.hpp"
#include "pipeline/file/paths.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// What the values of a spectrum are, in the order of the words for them.
struct SpectralUnit {
  bool energy = false;
  bool logarithmic = false;

  static std::vector<std::string> words() { return {"photons", "energy", "log photons", "log energy"}; }
  std::string word() const { return words()[(energy ? 1 : 0) + (logarithmic ? 2 : 0)]; }
};

bool mentions(const ColumnLabel& label, std::initializer_list<const char*> words) {
  const std::string text = lower_case(label.text + ' ' + label.unit_text);
  return std::ranges::any_of(words, [&](const char* word) { return text.find(word) != std::string::npos; });
}

/// A spectrometer's counts are neither energy nor photons, as they include its own sensitivity.
std::optional<SpectralUnit> spectral_unit_of(const ColumnLabel& label) {
  const bool logarithmic = mentions(label, {"log"});
  if (mentions(label, {"photon", "quant", "mol"})) return {{false, logarithmic}};
  if (mentions(label, {"count"})) return std::nullopt;
  const std::optional<Unit> unit = label.unit();
  if (mentions(label, {"energy", "power", "radiance", "watt", "w/", "w m", "w cm", "w sr"}) ||
      (unit && unit->same_dimension("W")))
    return {{true, logarithmic}};
  return std::nullopt;
}

/// The nanometres in the unit of length that a header gives, as in `lambda (um)` or `wavelength_nm`.
std::optional<double> nanometres_in(const ColumnLabel& label) {
  if (label.unit_text == "\u00c5" || label.unit_text == "\u212b" || mentions(label, {"angstrom"})) return 0.1;
  const std::string unit_text = lower_case(label.unit_text);
  if (unit_text == "nm" || unit_text.starts_with("nanomet")) return 1;
  if (unit_text.starts_with("micro")) return 1e3;
  const std::optional<Unit> unit = ColumnLabel{.unit_text = unit_text}.unit();
  if (unit && unit->same_dimension("m")) return unit->convert(1, "nm");
  return std::nullopt;
}

/// Whether numbers in nm could be those of a spectrometer that reaches into the visible or near it.
bool could_be_wavelengths(double first, double last) {
  const auto [low, high] = std::minmax(first, last);
  return low >= 150 && low <= 1100 && high <= 5000 && high > low;
}

/// A table of values by wavelength, which the setting `name` gives and the settings `name_...` describe.
class SpectrumTable {
 public:
  SpectrumTable(LightSettings& settings, const std::string& name)
      : settings_{settings},
        name_{name},
        path_{*settings.find(name)},
        table_{path_named_by(path_), decimal_of(settings), path_.place} {
    for (std::size_t column = 0; column < table_.columns().size(); ++column)
      if (const TableColumn& it = table_.columns()[column]; it.numeric && !(it.counts && it.label.may_name_index()))
        columns_.push_back(column);
    if (columns_.size() < 2) fail("needs a column of wavelengths and one of values");
    const std::size_t wavelengths = wavelength_column();
    std::erase(columns_, wavelengths);
    read_wavelengths(wavelengths);
  }

  [[noreturn]] void fail(const std::string& what) const { throw InputError{path_.place, about(what)}; }
  std::string about(const std::string& what) const { return "'" + path_.text + "' " + what; }
  const ColumnLabel& label(std::size_t column) const { return table_.columns()[column].label; }

  /// The columns of values: those that `setting` lists, or else all if there are as many as wanted.
  std::vector<std::size_t> chosen(const std::string& setting, std::size_t count) const {
    std::vector<std::size_t> columns = columns_;
    const Parameter* given = settings_.find(setting);
    if (given != nullptr) columns.clear();
    for (std::string_view rest = given != nullptr ? trim(given->text) : ""; !rest.empty();) {
      const std::string_view column = count == 1 ? rest : rest.substr(0, rest.find(','));
      columns.push_back(table_.find(count == 1 ? column : trim(column)));
      rest.remove_prefix(std::min(column.size() + 1, rest.size()));
    }
    if (columns.size() == count && std::ranges::count(columns, wavelengths_) == 0) return columns;
    std::vector<std::string> names;
    names.reserve(columns_.size());
    for (const std::size_t column : columns_) names.push_back(table_.name_of(column));
    if (names.size() < count) fail("needs a column for each of red, green and blue beside its wavelengths");
    fail(fmt::format("has values in the columns {}; set {} to {}", join(names), settings_.named(setting),
                     count == 1 ? "one of them" : "those of red, green and blue, as in '4, 3, 2'"));
  }

  /// A column as linear values, with their unit. `usual` is taken where neither a setting nor the header gives one.
  std::pair<Spectrum, SpectralUnit> read(std::size_t column, std::optional<SpectralUnit> usual = {}) const {
    const SpectralUnit unit = unit_of(column, usual);
    Spectrum spectrum{nm_, table_.read({column}).columns[0]};
    if (descends_) std::ranges::reverse(spectrum.values);
    const auto [low, high] = std::ranges::minmax(spectrum.values);
    if (unit.logarithmic && low >= 0 && high <= 1)
      fail(fmt::format("has values from {} to {}, which are no logarithms; set {}", readable(low, 3), readable(high, 3),
                       settings_.written(name_ + "_unit", SpectralUnit{unit.energy}.word())));
    if (unit.logarithmic && high > 30) fail("has values up to " + readable(high, 3) + ", which are no logarithms");
    if (unit.logarithmic)
      for (double& value : spectrum.values) value = std::pow(10, value);
    else if (low == 0 && high == 0)
      fail("has only zeros in its column " + table_.name_of(column));
    else if (low < -high / 2)
      fail(fmt::format("has values from {} to {}, too negative for noise; if they are logarithms, set {}",
                       readable(low, 3), readable(high, 3),
                       settings_.written(name_ + "_unit", SpectralUnit{unit.energy, true}.word())));
    settings_.assumptions.push_back(about(fmt::format(
        "gives {} in its column {}, from {} to {} nm, with a peak at {} nm", unit.word(), table_.name_of(column),
        readable(nm_.front(), 4), readable(nm_.back(), 4), readable(spectrum.peak(), 4))));
    return {std::move(spectrum), unit};
  }

  /// A column of light, in photons.
  Spectrum photons(std::size_t column) const {
    auto [spectrum, unit] = read(column);
    for (std::size_t i = 0; unit.energy && i < nm_.size(); ++i) spectrum.values[i] *= nm_[i];
    return spectrum;
  }

 private:
  static std::optional<char> decimal_of(LightSettings& settings) {
    const Parameter* given = settings.find("decimal");
    return given != nullptr ? std::optional{decimal_sign(*given)} : std::nullopt;
  }

  SpectralUnit unit_of(std::size_t column, std::optional<SpectralUnit> usual) const {
    const std::string setting = name_ + "_unit";
    if (const Parameter* given = settings_.find(setting)) {
      const std::size_t choice = given->choice(SpectralUnit::words());
      return {choice % 2 == 1, choice >= 2};
    }
    if (const std::optional<SpectralUnit> unit = spectral_unit_of(label(column))) return *unit;
    if (usual) return {usual->energy, mentions(label(column), {"log"})};
    fail(
        fmt::format("does not say whether its values are energy or photons; set {}, as a calibrated spectrometer "
                    "gives, or {}",
                    settings_.written(setting, "energy"), settings_.written(setting, "photons")));
  }

  /// The one that the header names, or else the first that could be nm, or else the first.
  std::size_t wavelength_column() const {
    for (const std::size_t column : columns_)
      if (nanometres_in(label(column)) || mentions(label(column), {"wavel", "lambda", "\u03bb"})) return column;
    for (const std::size_t column : columns_) {
      const std::vector<double> values = table_.read({column}).columns[0];
      if (could_be_wavelengths(values.front(), values.back()) &&
          (std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater{})))
        return column;
    }
    return columns_[0];
  }

  /// Where the header gives no unit, at most one of nm, um and m makes the numbers those of light.
  double wavelength_scale(const ColumnLabel& header) const {
    const std::optional<double> stated = nanometres_in(header);
    if (!stated && !header.unit_text.empty())
      fail("has its wavelengths in '" + header.unit_text + "', which is no unit of length; give them in nm");
    for (const double scale : stated ? std::vector{*stated} : std::vector{1.0, 1e3, 1e9})
      if (could_be_wavelengths(nm_.front() * scale, nm_.back() * scale)) return scale;
    const std::string range = readable(nm_.front(), 4) + " to " + readable(nm_.back(), 4);
    if (stated)
      fail("has wavelengths from " + range + ' ' + header.unit_text + ", which are not those of visible light");
    fail("has wavelengths from " + range +
         " in an unknown unit, as they are not visible light in nm, um or m; "
         "give them in nm, or name their unit in a header such as 'wavelength (angstrom)'");
  }

  void read_wavelengths(std::size_t column) {
    wavelengths_ = column;
    const TableNumbers numbers = table_.read({column});
    nm_ = numbers.columns[0];
    descends_ = nm_.back() < nm_.front();
    for (std::size_t row = 1; row < nm_.size(); ++row)
      if (descends_ ? nm_[row] > nm_[row - 1] : nm_[row] < nm_[row - 1])
        throw InputError{{path_named_by(path_), numbers.lines[row]},
                         fmt::format("the wavelengths in column {} are out of order here; sort the rows, or name the "
                                     "right column 'wavelength'",
                                     table_.name_of(column))};
    if (descends_) std::ranges::reverse(nm_);
    const double scale = wavelength_scale(label(column));
    for (double& wavelength : nm_) wavelength *= scale;
  }

  LightSettings& settings_;
  std::string name_;
  Parameter path_;
  TableFile table_;
  std::vector<std::size_t> columns_;  ///< of values
  std::size_t wavelengths_ = 0;
  std::vector<double> nm_;
  bool descends_ = false;
};

/// A dark signal that was not subtracted, and a table that cuts the light off, both show at its ends.
void warn_of_bright_ends(const Spectrum& light, const SpectrumTable& table, LightSettings& settings) {
  const auto count = static_cast<std::ptrdiff_t>(light.values.size() / 50 + 1);
  const auto share = [&](auto first) {
    return std::accumulate(first, first + count, 0.0) / static_cast<double>(count) / std::ranges::max(light.values);
  };
  const double first = share(light.values.begin());
  const double last = share(light.values.rbegin());
  if (std::max(first, last) > 0.01)
    settings.warnings.push_back(table.about(fmt::format(
        "still has {} % of its peak at {} nm, where it ends; light beyond is taken as none, and a detector's dark "
        "signal counts as light unless it was subtracted",
        readable(100 * std::max(first, last), 2), readable(first > last ? light.nm.front() : light.nm.back(), 4))));
}

}  // namespace

Spectrum read_light_spectrum(LightSettings& settings) {
  const SpectrumTable table{settings, "spectrum"};
  Spectrum light = table.photons(table.chosen("spectrum_column", 1)[0]);
  if (!(light.total() > 0)) table.fail("holds no light above its noise");
  warn_of_bright_ends(light, table, settings);
  return light;
}

std::optional<Quantity> read_total_light(LightSettings& settings) {
  const SpectrumTable table{settings, "spectrum"};
  const std::size_t column = table.chosen("spectrum_column", 1)[0];
  const std::optional<Unit> density = table.label(column).unit();
  if (!density || !measures_light(*density * Unit{"nm"})) return std::nullopt;
  return Quantity{table.read(column).first.total(), *density * Unit{"nm"}};
}

Spectrum read_pigment(LightSettings& settings) {
  const SpectrumTable table{settings, "pigment"};
  auto [pigment, unit] = table.read(table.chosen("pigment_column", 1)[0], SpectralUnit{});
  for (std::size_t i = 0; unit.energy && i < pigment.nm.size(); ++i) pigment.values[i] /= pigment.nm[i];
  const double largest = std::ranges::max(pigment.values);
  if (pigment.values.front() == largest || pigment.values.back() == largest)
    table.fail("is largest at its end, " + readable(pigment.peak(), 4) + " nm, so it misses the pigment's peak");
  for (double& value : pigment.values) value /= largest;
  return pigment;
}

Primaries read_primaries(LightSettings& settings) {
  const SpectrumTable table{settings, "primaries"};
  const std::vector<std::size_t> columns = table.chosen("primaries_columns", 3);
  const auto peaks_at_one = [&](std::size_t column) {
    const double largest = std::ranges::max(table.read(column).first.values);
    return largest == 1 || largest == 100;
  };
  if (std::ranges::all_of(columns, peaks_at_one))
    table.fail("has each primary scaled to its own peak, which loses the colour of white; give them on one scale");
  Primaries primaries{table.photons(columns[0]), table.photons(columns[1]), table.photons(columns[2])};
  if (settings.find("primaries_columns") == nullptr &&
      !(primaries[0].peak() > primaries[1].peak() && primaries[1].peak() > primaries[2].peak()))
    table.fail(fmt::format(
        "has peaks at {}, {} and {} nm, which are not red, green and blue; set primaries_columns to "
        "those, as in '4, 3, 2'",
        readable(primaries[0].peak(), 4), readable(primaries[1].peak(), 4), readable(primaries[2].peak(), 4)));
  warn_of_bright_ends(white_of(primaries), table, settings);
  return primaries;
}

}  // namespace retinasc
