#include "engine/codegen/vector_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

namespace retinasc {

std::string vector_function_declaration(Op op, std::size_t bytes) {
  const OpEntry& entry = entry_of(op);
  if (!entry.code.starts_with(fmt::format("BY_LANE({},", entry.name))) return "";
  // A kernel finds these functions when it is loaded, however its compiler links.
  static void* const library = dlopen("libmvec.so.1", RTLD_LAZY | RTLD_GLOBAL);
  // The vector ABI of x86-64 names a function by its instructions, its lanes and its operands. Each comes for all sets
  // of instructions or for none, so that for SSE tells.
  const auto name = [&](std::size_t lanes) {
    return fmt::format("N{}{}_{}", lanes, std::string(entry.arity, 'v'), entry.name);
  };
  if (library == nullptr || dlsym(library, ("_ZGVb" + name(2)).c_str()) == nullptr) return "";
  return fmt::format("LIBRARY_HAS({}, \"{}f\", \"{}\", {})\n", entry.name, name(bytes / sizeof(float)),
                     name(bytes / sizeof(double)), entry.arity == 1 ? "ONE_OPERAND" : "TWO_OPERANDS");
}

}  // namespace retinasc
