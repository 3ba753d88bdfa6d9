#pragma once

#include <span>

#include "pipeline/loader/pipeline_data.hpp"

namespace retinasc {

/// Values at some paths of `--set`, followed through files, formulas and units to the stages that take them. They can
/// then change without the pipeline being loaded again.
///
/// A variable's number is that of its text, in the unit in which it was written.
class PipelineVariables {
 public:
  /// A parameter or an initial value, and its formula in the variables.
  struct Use {
    PortId symbol;
    Expr formula;
  };

  /// Loads the pipeline with `values`, each of which is one number. Throws InputError.
  PipelineVariables(const PipelineData& pipeline, Parameters values);

  const PipelineData& pipeline() const { return pipeline_; }
  const std::vector<double>& numbers() const { return numbers_; }
  const std::vector<Use>& uses() const { return uses_; }
  /// The most that a variable decides. Its uses tell all that it does unless that is `structure`.
  ParameterRole role(std::size_t variable) const { return roles_[variable]; }

  /// The function that builds a model may read a parameter, and write its value into the equations. So this loads the
  /// pipeline with another value of a variable, and makes its role `structure` unless the result is as its uses say.
  void confirm(std::size_t variable, const Parameter& other);

  /// Gives a copy of the pipeline's network the values that follow from `numbers`. Returns false if loading would have
  /// refused them.
  bool assign(std::span<const double> numbers, Network& network) const;

 private:
  PipelineData loaded_with(const Parameters& values) const;
  void find_uses(const Interface& module);
  void find_inherited(const Interface& module);
  Expr formula_of(PortId symbol) const;
  void add_use(PortId symbol, const Expr& formula);
  void raise_roles(const Expr& formula, ParameterRole role);

  std::shared_ptr<const PipelineOrigin> origin_;
  Parameters values_;
  std::vector<double> numbers_;
  std::vector<ParameterRole> roles_;
  PipelineData pipeline_;
  std::vector<Use> uses_;
};

}  // namespace retinasc
