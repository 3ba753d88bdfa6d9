#pragma once

#include <string>

#include "engine/symbolic/op.hpp"

namespace retinasc {

/// The line by which a kernel with vectors of so many bytes calls the vector form of an operation, in glibc's libmvec.
/// It is empty if the operation is no plain call of the C library, or if this machine has no such form.
std::string vector_function_declaration(Op op, std::size_t bytes);

}  // namespace retinasc
