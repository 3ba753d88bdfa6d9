#pragma once

#include <retinasc/pipeline/catalogue.hpp>

namespace retinasc {

/// It rises with each release whose classes differ in layout. A plugin must then be compiled again, unchanged.
inline constexpr int plugin_version = 3;

/// What a plugin offers. This layout never changes, so that any release can read the version.
struct Plugin {
  void (*add_stages)(Catalogue&) = nullptr;
  int version = plugin_version;
};

}  // namespace retinasc

/// The one entry point, which a plugin defines:
///
///     const retinasc::Plugin retinasc_plugin{[](retinasc::Catalogue& catalogue) { catalogue.add(my_model); }};
extern "C" [[gnu::visibility("default")]] const retinasc::Plugin retinasc_plugin;
