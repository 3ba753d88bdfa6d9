#pragma once

#include <functional>
#include <retinasc/engine/error.hpp>
#include <retinasc/engine/expr.hpp>

namespace retinasc {

/// Gives the formula that a name stands for, or throws InputError with no place.
using NameLookup = std::function<Expr(const std::string&)>;

/// Reads a formula such as `(ca - slow) / tau` or `2 * $K + 50 nM`, checking its units.
///
/// It has + - * / ^, the comparisons < and >, `pi`, and the functions of Expr. A number may be followed by one unit
/// symbol, or by any unit in brackets: `3 [uM/s]`. An InputError points at the column, counted from that of `place`.
Expr parse_expr(std::string_view text, const NameLookup& lookup, const Place& place);

}  // namespace retinasc
