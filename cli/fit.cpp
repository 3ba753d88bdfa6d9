#include <retinasc/studies/fit.hpp>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "studies/fit/fit_outputs.hpp"
#include "studies/fit/starts.hpp"
#include "studies/fit/summary.hpp"
#include "support/text/text.hpp"

namespace retinasc::cli {
namespace {

/// The text on each side of the first `sign`. With none, throws InputError with `advice`.
std::pair<std::string, std::string> sides_of(std::string_view text, char sign, const Place& place, const char* advice) {
  const std::size_t at = text.find(sign);
  if (at == std::string_view::npos) throw InputError{place, advice};
  return {std::string{trim(text.substr(0, at))}, std::string{trim(text.substr(at + 1))}};
}

Parameters assignments(const std::string& option, const std::vector<std::string>& arguments, const char* advice) {
  Parameters values;
  for (const std::string& argument : arguments) {
    const Place place{join({option, argument}, " ")};
    const auto [name, value] = sides_of(argument, '=', place, advice);
    if (name.empty() || value.empty()) throw InputError{place, advice};
    values.emplace_back(name, value, place, place);
  }
  return values;
}

Range times_of(const std::string& option, const std::string& argument) {
  const Place place{option + ' ' + argument};
  const auto [from, to] = sides_of(argument, ':', place, "write FROM:TO, as in 4.5:9 or 500ms:");
  Range times;
  if (!from.empty()) times.low = Parameter{"FROM", from, place, place}.number("s", unbounded);
  if (!to.empty()) times.high = Parameter{"TO", to, place, place}.number("s", unbounded);
  return times;
}

std::vector<FitRequest::Data> recordings_of(const FitArguments& arguments) {
  std::vector<FitRequest::Data> recordings;
  std::vector<FitRequest::Match> first_matches;
  for (const FitArguments::Data& given : arguments.recordings) {
    FitRequest::Data& data = recordings.emplace_back();
    data.file = given.file;
    data.overrides = assignments("--with", given.overrides, "write PATH=VALUE, as in light.photons=30");
    data.table = assignments("--table", given.table, "write SETTING=VALUE, as in time_unit=ms");
    if (given.windows.size() > 1)
      throw InputError{{"--window " + given.windows[1]},
                       given.file + " already has a window; each belongs to the --data before it"};
    if (!given.windows.empty()) data.window = times_of("--window", given.windows[0]);
    for (const Parameter& match : assignments("--match", given.matches, "write PORT=COLUMN, as in cell.current=I"))
      data.matches.push_back({match.name, match.text});
    if (first_matches.empty()) first_matches = data.matches;
  }
  for (FitRequest::Data& data : recordings)
    if (data.matches.empty()) data.matches = first_matches;
  return recordings;
}

FitRequest::Free free_parameter(const std::string& argument) {
  if (argument.find('=') == std::string::npos) return {std::string{trim(argument)}};
  const Place place{"--free " + argument};
  const char* advice = "write PATH=LOWEST:HIGHEST, as in cell.phi=5:50; set the start with --set";
  const auto [path, bounds] = sides_of(argument, '=', place, advice);
  const auto [lowest, highest] = sides_of(bounds, ':', place, advice);
  return {path, lowest, highest};
}

FitRequest fit_request(const FitArguments& arguments) {
  FitRequest request{.recordings = recordings_of(arguments), .offset = arguments.offset};
  for (const std::string& free : arguments.free) request.free.push_back(free_parameter(free));
  for (const std::string& times : arguments.held_out) request.held_out.push_back(times_of("--hold-out", times));
  if (arguments.iterations)
    request.most_iterations =
        static_cast<int>(Parameter{"--iterations", *arguments.iterations}.whole_number(fitting::iterations_range));
  request.starts = static_cast<int>(Parameter{"--starts", arguments.starts}.whole_number(fitting::starts_range));
  return request;
}

}  // namespace

void fit(const FitArguments& arguments) {
  const FitRequest request = fit_request(arguments);
  const Pipeline pipeline = load(arguments);
  ReportFiles<FitResult> files = fitting::open_outputs(fitting::with_report(arguments.outputs), pipeline, request);
  const FitResult result = retinasc::fit(pipeline, request);
  warn(result.warnings);
  files.write(result);
  print(fitting::summary(result));
}

}  // namespace retinasc::cli
