#pragma once

#include <functional>
#include <retinasc/engine/model.hpp>

namespace retinasc {

/// The stage types that a pipeline file may name.
class Catalogue {
 public:
  using Builder = std::function<Model(const Parameters&)>;

  /// The built-in stages and the packaged cells.
  Catalogue();

  /// Adds the model that `build` returns, under its type. `build` may take the Parameters, and must work with none.
  /// Throws InputError if the type is taken.
  template <class Build>
  void add(Build build, const std::string& group = "Added") {
    add_builder([build](const Parameters& parameters) { return build_model(build, parameters); }, group);
  }

  /// Lets pipelines compile and run the Verilog files that they name. Verilog can run any program.
  void allow_verilog() { verilog_allowed_ = true; }
  bool verilog_allowed() const { return verilog_allowed_; }

  struct Entry {
    std::string name;
    std::string group;
    Builder build;          ///< empty for a packaged cell
    std::string_view cell;  ///< the pipeline file of a packaged cell
  };

  const std::vector<Entry>& entries() const { return entries_; }

 private:
  void add_builder(Builder build, const std::string& group);

  std::vector<Entry> entries_;
  bool verilog_allowed_ = false;
};

}  // namespace retinasc
