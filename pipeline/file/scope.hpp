#pragma once

#include <map>
#include <retinasc/engine/expr.hpp>

#include "pipeline/file/inclusion_tally.hpp"
#include "pipeline/file/named_values.hpp"
#include "pipeline/file/pipeline_file.hpp"

namespace retinasc {

/// Whether a value is written as a number, and not as a word, a formula or a file.
bool is_quantity(std::string_view text);

/// Replaces the entry of that name, or adds one.
void assign(Parameters& parameters, Parameter value);

/// One use of a pipeline file: its `parameters` with the values given from outside, and the overrides for its modules.
class Scope {
 public:
  /// An override's name is a path from this file: `kappa`, `parameters.kappa`, `calcium.kappa` or `cell.pde.k_PDE`.
  /// `owner` names the file in messages. Throws InputError on a path that leads nowhere. What it copies and works
  /// out is added to `tally`, if there is one.
  Scope(const PipelineFile& file, const Parameters& overrides, const std::string& owner,
        InclusionTally* tally = nullptr);

  /// The parameter that a value is, as `$name`; empty for any other value.
  static std::string origin(const Parameter& value);
  /// The value with a `$name` replaced, or with a formula in such names worked out.
  Parameter resolve(const Parameter& value);
  /// The file's parameters, as given.
  const Parameters& parameters() const { return parameters_.all(); }
  /// The place of one among them, or their number if there is none.
  std::size_t place_of(const std::string& name) const { return parameters_.place_of(name); }

  /// The module as written, with its overrides. Its values are not yet resolved.
  PipelineFile::Module overridden(PipelineFile::Module module) const;
  /// A `period` that the file has no parameter for, which goes to the stages in it.
  const std::optional<Parameter>& period() const { return period_; }

  /// Parameters that nothing has referred to.
  Parameters unused() const;

 private:
  void route(Parameter given, const std::string& owner);
  const Parameter& resolved(const std::string& name, const Place& place);
  std::optional<Unit> declared_unit(const std::string& name) const;
  Expr operand(const std::string& name);
  Expr traced_operand(const std::string& name);
  Parameter work_out(const Parameter& formula);

  const PipelineFile& file_;
  InclusionTally* tally_;
  NamedValues parameters_;                             ///< in the order of the file's
  std::multimap<std::string, Parameter> for_modules_;  ///< by module, and named from within it
  std::optional<Parameter> period_;
  std::map<std::string, std::optional<Parameter>> resolved_;  ///< empty while it is being resolved
  int depth_ = 0;
};

}  // namespace retinasc
