#pragma once

#include <map>
#include <set>
#include <string>

#include "engine/codegen/lane_program.hpp"

namespace retinasc {

/// The size of this processor's widest vectors.
std::size_t vector_bytes();

/// Writes the blocks of a LaneProgram as C++, for the functions of one struct. The source holds only their structure:
/// every number goes in at run time, so one kernel serves all values of the parameters, and nothing that a user typed
/// is in it.
class LaneCode {
 public:
  /// Each varying node becomes `vectors` vectors. Their instructions alternate, so that one's can start while another's
  /// wait for a result. The program must outlive it.
  LaneCode(const LaneProgram& program, bool single, int vectors, std::size_t bytes = vector_bytes())
      : program_{program}, graph_{program.graph()}, single_{single}, vectors_{vectors}, bytes_{bytes} {}

  std::size_t lanes() const { return vectors_ * bytes_ / (single_ ? sizeof(float) : sizeof(double)); }

  /// What the source begins with. It defines the number `Real`, its vector `V`, `width`, `vectors` and `INLINE`.
  std::string prelude() const;

  /// The statements of a block. It may assign only variables that vary.
  std::string block(const LaneBlock& block);

  /// One vector of a variable, of a constant, or of a node of the block before it.
  std::string name(Node node, int vector);

  /// The members of the struct, once all its functions are written. The first is `Numbers numbers`, which the host
  /// gives. Its own code sets the uniform variables in `u`, and the place of the first lane's cell in `cell`.
  std::string members() const;

  /// What `numbers` must point to.
  const std::vector<double>& constants() const { return constants_; }

 private:
  std::size_t number(Node node);
  std::size_t constant(Node node);
  std::string scalar(Node node);
  std::string value(Node node, std::string_view code, std::optional<int> vector);
  std::string tile(Node node);
  std::string drawn(Node node, const LaneProgram::Draw& draw);
  std::set<Node> quick_quotients(const std::vector<Node>& nodes) const;

  const LaneProgram& program_;
  const Graph& graph_;
  bool single_;
  int vectors_;
  std::size_t bytes_;
  std::vector<double> constants_;
  std::map<Node, std::size_t> numbers_;
  std::map<Node, std::size_t> constant_places_;
};

/// The host's side of a kernel's `Numbers`.
class LaneNumbers {
 public:
  /// As in kernel_draws.inc.
  struct Samplers {
    decltype(&random::normal) normal;
    decltype(&random::poisson) poisson;
    decltype(&random::binomial) binomial;
    const double* layer_widths;
  };

  /// As in kernel_prelude.inc.
  struct Pointers {
    const double* constants;
    const void* narrow_constants;
    const Samplers* samplers;
  };

  LaneNumbers(std::vector<double> constants, bool single)
      : constants_{std::move(constants)}, narrow_(constants_.begin(), constants_.end()), single_{single} {}

  Pointers pointers() const;

 private:
  std::vector<double> constants_;
  std::vector<float> narrow_;
  bool single_;
};

}  // namespace retinasc
