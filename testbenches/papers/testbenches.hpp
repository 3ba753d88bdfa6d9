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

// One for each file in results/.
Result houillon2010_table1();
Result houillon2010_fig2();
Result houillon2010_steady_state();
Result houillon2010_fig3();
Result houillon2010_fig4();
Result houillon2010_adaptation();
Result houillon2010_fig5();
Result houillon2010_dark_noise();
Result houillon2008_cyclase();
Result houillon2008_fig2();
Result bialek1990_poles();
Result bialek1990_eq11();
Result bialek1990_fig1a();
Result bialek1990_membrane();
Result bialek1990_noise();
Result bialek1990_estimate();
Result martinecz_fig2();
Result martinecz_fig3();
Result martinecz_fig4();
Result martinecz_snow();
Result martinecz_fig5();
Result martinecz_fig6();
Result martinecz_conservation();
Result martinecz_bleaching();
Result martinecz_afterimage();
Result van_hateren_fig7();
Result van_hateren_weber();
Result virtual_retina_contrast();
Result virtual_retina_gratings();
Result virtual_retina_medians();

Result detector_calibration();

/// Every testbench, in the order of the gallery.
std::vector<Paper> all_papers();

}  // namespace papers
