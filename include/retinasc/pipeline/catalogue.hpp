#pragma once

#include <filesystem>
#include <functional>
#include <retinasc/engine/model.hpp>

namespace sc_core {
class sc_module;
}

namespace retinasc {

/// The stage types that a pipeline file may name.
class Catalogue {
 public:
  using Builder = std::function<Model(const Parameters&)>;
  using ModuleMaker = std::function<std::shared_ptr<sc_core::sc_module>(const char* name, const Model&)>;

  /// The built-in stages and the packaged cells.
  Catalogue();

  /// Adds the model that `build` returns, under its type. `build` may take the Parameters, and must work with none.
  /// Throws InputError if the type is taken.
  template <class Build>
  void add(Build build, const std::string& group = "Added") {
    add_builder([build](const Parameters& parameters) { return build_model(build, parameters); }, group, {});
  }

  /// Adds a SystemC module of your own. The model that `build` returns declares its type, ports and parameters, and its
  /// outputs say what the module gives at rest, which is where a run starts.
  ///
  /// `Module` is made from its name and, if it takes one, that model with the user's values. It has an `sc_in<double>`
  /// or an `sc_out<double>` of the same name for each port, and may have an `sc_in<bool>` named `clock` or `clk`.
  template <class Module, class Build>
  void add_module(Build build, const std::string& group = "Added") {
    const auto make = [](const char* name, [[maybe_unused]] const Model& model) {
      if constexpr (std::is_constructible_v<Module, const char*, const Model&>)
        return std::make_shared<Module>(name, model);
      else
        return std::make_shared<Module>(name);
    };
    add_builder([build](const Parameters& parameters) { return build_model(build, parameters); }, group, make);
  }

  /// Adds the stages of a shared library that defines `retinasc_plugin`. That runs its code, and it stays loaded.
  /// Throws InputError, and then adds nothing.
  void load_plugin(const std::filesystem::path& library);

  /// Lets pipelines compile and run the Verilog files that they name. Verilog can run any program.
  void allow_verilog() { verilog_allowed_ = true; }
  bool verilog_allowed() const { return verilog_allowed_; }

  struct Entry {
    std::string name;
    std::string group;
    Builder build;                 ///< empty for a packaged cell
    std::string_view cell;         ///< the pipeline file of a packaged cell
    ModuleMaker make_module;       ///< empty unless it is a user's own module
    std::filesystem::path plugin;  ///< that it came from, if any
  };

  const std::vector<Entry>& entries() const { return entries_; }

 private:
  void add_builder(Builder build, const std::string& group, ModuleMaker make_module);

  std::vector<Entry> entries_;
  bool verilog_allowed_ = false;
};

}  // namespace retinasc
