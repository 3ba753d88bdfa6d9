#include "testbenches.hpp"

namespace papers {

std::vector<Paper> all_papers() {
  return {
      {"houillon2010",
       "Houillon, Bessière and Droulez (2010)",
       {{"houillon2010_table1", houillon2010_table1},
        {"houillon2010_fig2", houillon2010_fig2},
        {"houillon2010_steady_state", houillon2010_steady_state},
        {"houillon2010_fig3", houillon2010_fig3},
        {"houillon2010_fig4", houillon2010_fig4},
        {"houillon2010_adaptation", houillon2010_adaptation},
        {"houillon2010_fig5", houillon2010_fig5},
        {"houillon2010_dark_noise", houillon2010_dark_noise}}},
      {"houillon2008",
       "Houillon and Droulez (2008)",
       {{"houillon2008_cyclase", houillon2008_cyclase}, {"houillon2008_fig2", houillon2008_fig2}}},
      {"bialek1990",
       "Bialek and Owen (1990)",
       {{"bialek1990_poles", bialek1990_poles},
        {"bialek1990_eq11", bialek1990_eq11},
        {"bialek1990_fig1a", bialek1990_fig1a},
        {"bialek1990_membrane", bialek1990_membrane},
        {"bialek1990_noise", bialek1990_noise},
        {"bialek1990_estimate", bialek1990_estimate}}},
      {"martinecz",
       "Martinecz",
       {{"martinecz_fig2", martinecz_fig2},
        {"martinecz_fig3", martinecz_fig3},
        {"martinecz_fig4", martinecz_fig4},
        {"martinecz_snow", martinecz_snow},
        {"martinecz_fig5", martinecz_fig5},
        {"martinecz_fig6", martinecz_fig6},
        {"martinecz_conservation", martinecz_conservation},
        {"martinecz_bleaching", martinecz_bleaching},
        {"martinecz_afterimage", martinecz_afterimage}}},
      {"van_hateren",
       "van Hateren (2005), and van Hateren and Snippe (2007)",
       {{"van_hateren_fig7", van_hateren_fig7}, {"van_hateren_weber", van_hateren_weber}}},
      {"virtual_retina",
       "Wohrer and Kornprobst (2009), beside Benardete and Kaplan (1997, 1999)",
       {{"virtual_retina_contrast", virtual_retina_contrast},
        {"virtual_retina_gratings", virtual_retina_gratings},
        {"virtual_retina_medians", virtual_retina_medians}}},
      {"detector", "The observer as a light detector", {{"detector_calibration", detector_calibration}}},
  };
}

}  // namespace papers
