#pragma once

#include <retinasc/studies/fit.hpp>

namespace retinasc::fitting {

/// The estimates and the scores, as two tables for a terminal.
std::string summary(const FitResult& result);

}  // namespace retinasc::fitting
