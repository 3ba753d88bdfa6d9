#include "engine/native_code.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <retinasc/engine/error.hpp>

#include "engine/child_process.hpp"
#include "engine/kernel_cache.hpp"
#include "engine/text.hpp"

namespace retinasc {
namespace {

std::filesystem::path find_compiler() {
  if (const char* variable = std::getenv("RETINASC_CXX"); variable != nullptr && *variable != '\0') {
    const std::string chosen = variable;
    if (chosen == "none") throw RunError{"RETINASC_CXX is 'none'"};
    if (auto compiler = find_program(chosen); !compiler.empty()) return compiler;
    throw RunError{"there is no compiler '" + chosen + "', which RETINASC_CXX names"};
  }
  for (const char* name : {"g++", "c++", "clang++"})
    if (auto compiler = find_program(name); !compiler.empty()) return compiler;
  throw RunError{"no C++ compiler was found; install the package g++, or name one in RETINASC_CXX"};
}

/// It reads the source from its standard input.
std::vector<std::string> compiler_command(const std::filesystem::path& compiler, const std::filesystem::path& library) {
  return {compiler,
          "-std=c++17",
          "-O2",
          "-march=native",
          "-ffp-contract=fast",
          "-fno-math-errno",
          "-fno-trapping-math",
          "-fno-exceptions",
          "-shared",
          "-fPIC",
          "-pipe",
          "-xc++",
          "-",
          "-o",
          library};
}

/// Changes with an upgrade, and unlike `--version` costs no process.
std::string compiler_identity(const std::filesystem::path& compiler) {
  const std::filesystem::path file = std::filesystem::canonical(compiler);
  return fmt::format("{} {} {}\n", file.string(), std::filesystem::file_size(file),
                     std::filesystem::last_write_time(file).time_since_epoch().count());
}

/// The model and features of the first core, under the names that x86, Arm, POWER and RISC-V give them. The nodes of a
/// cluster share a home folder, but not always an instruction set.
std::string processor_identity() {
  constexpr std::array fields{"vendor_id",       "cpu family", "model",    "model name", "flags",
                              "CPU implementer", "CPU part",   "Features", "cpu",        "isa"};
  std::ifstream cores{"/proc/cpuinfo"};
  std::string identity;
  for (std::string line; std::getline(cores, line) && !line.empty();) {
    const std::string field{trim(line.substr(0, line.find(':')))};
    if (std::find(fields.begin(), fields.end(), field) != fields.end()) identity += line + '\n';
  }
  return identity;
}

std::string first_compiler_error(const std::string& messages) {
  const std::size_t error = messages.find("error");
  const std::size_t start = error == std::string::npos ? 0 : messages.rfind('\n', error) + 1;
  return messages.empty() ? "it gave no reason" : messages.substr(start, messages.find('\n', start) - start);
}

void compile_into(const CacheEntry& entry, const std::filesystem::path& compiler, const std::string& source) {
  const PrivateFolder workshop{entry.path().parent_path()};
  const std::filesystem::path library = workshop.path() / "kernel.so";
  ChildProcess process{compiler_command(compiler, library), ChildProcess::Pipe::to_child};
  process.write(source);
  if (!process.wait() || !std::filesystem::exists(library))
    throw RunError{compiler.string() + " failed: " + first_compiler_error(process.messages())};
  entry.store(library);
}

/// The library is never closed, and stays usable when its file is replaced or removed.
void* load_or_compile(const CacheEntry& entry, const std::filesystem::path& compiler, const std::string& source) {
  if (entry.verify())
    if (void* library = dlopen(entry.path().c_str(), RTLD_NOW)) return library;
  compile_into(entry, compiler, source);
  if (void* library = dlopen(entry.path().c_str(), RTLD_NOW)) return library;
  throw RunError{std::string{"cannot load the compiled code: "} + dlerror()};
}

void* native_library(const std::string& source) {
  const std::filesystem::path compiler = find_compiler();
  const std::string processor = processor_identity();
  const std::string key = join(compiler_command(compiler, ""), " ") + compiler_identity(compiler) + processor + source;
  if (const std::filesystem::path cache = kernel_cache_folder(); !cache.empty() && !processor.empty()) {
    try {
      return load_or_compile({cache, key}, compiler, source);
    } catch (const std::runtime_error&) {
      // The cache may be over its quota, or on a file system that forbids running code. Any other fault recurs below.
    }
  }
  const PrivateFolder stand_in{std::filesystem::temp_directory_path()};
  return load_or_compile({stand_in.path(), key}, compiler, source);
}

}  // namespace

NativeFunction compile_native(const std::string& source, const char* name) {
  try {
    if (void* address = dlsym(native_library(source), name)) return {.address = address};
    return {.problem = fmt::format("the compiled code has no function '{}'", name)};
  } catch (const std::runtime_error& error) {
    return {.problem = error.what()};
  }
}

}  // namespace retinasc
