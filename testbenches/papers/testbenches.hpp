#pragma once

#include <string_view>

#include "result.hpp"

namespace papers {

struct Testbench {
  std::string_view name;  ///< that of its file in results/
  Result (*run)();
};

struct Paper {
  std::string_view name;  ///< that of its folder in configs/
  std::string_view title;
  std::vector<Testbench> testbenches;
};

/// Every testbench, in the order of the gallery.
std::vector<Paper> all_papers();

}  // namespace papers
