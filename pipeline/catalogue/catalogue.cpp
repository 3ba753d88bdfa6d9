#include <filesystem>
#include <retinasc/models/models.hpp>
#include <retinasc/pipeline/catalogue.hpp>
#include <retinasc/pipeline/file_source.hpp>
#include <retinasc/pipeline/frame_sources.hpp>
#include <retinasc/pipeline/light_stages.hpp>
#include <retinasc/pipeline/sbml_stage.hpp>

#include "support/embedded.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// A model that reads no parameter while it is built is built only once.
template <class Build>
Catalogue::Entry built_in_entry(Build build, const char* group) {
  const Model model = build_model(build, {});
  if constexpr (std::is_invocable_v<Build>)
    return {model.type(), group, [model](const Parameters& /*parameters*/) { return Model{model}; }};
  else
    return {model.type(), group, build};
}

std::vector<Catalogue::Entry> built_in_entries() {
  using namespace models;
  std::vector<Catalogue::Entry> entries;
  const auto add_group = [&entries](const char* group, auto... builders) {
    (entries.push_back(built_in_entry(builders, group)), ...);
  };
  add_group("Sources", constant, flash, flash_train, step, sine, square, gaussian, telegraph, file);
  add_group("Sources of frames", frames, video, grating, bar, spot, snow, gaze);
  add_group("Measured light", isomerisations, display_primaries);
  add_group("Phototransduction", rhodopsin, cone_pigment, cone_pigment_reduced, retinoid_cycle, pde, instant_pde, cgmp,
            calcium, cyclase, gcap_cyclase, slow_feedback, photocurrent);
  add_group("Outer retina", cone_opsin, bleaching_opsin, hydrolysis_limit, cone_inner_segment, cone_synapse,
            torre_rhodopsin, torre_pde, torre_channels, torre_calcium, rod_inner_segment, erg_a_wave);
  add_group("Inner retina", shunted_bipolar, ganglion_rectifier);
  add_group("Noise", photon_noise, noisy_rhodopsin, noisy_pde);
  add_group("Inference", calcium_likelihood, poisson_likelihood, hmm_observer);
  add_group("Linear stages", linear_rod, rod_membrane, bipolar_filter, light_estimator, low_pass, variable_low_pass,
            lead_lag, biquad, fractional_integral, sum, product, gain);
  add_group("Circuits", delay, integrate_and_fire, poisson_spikes, event_pixel);
  add_group("Spatial stages", blur, centre_surround, exponential_spread, convolve, gap_junctions, mix, models::resample,
            pool, pick, region_mean);
  add_group("Your own", equations, models::sbml);
  for (const auto& [path, text] : embedded_files())
    if (path.starts_with("configs/cells/"))
      entries.push_back({std::filesystem::path{path}.stem(), "Packaged cells", {}, text});
  return entries;
}

}  // namespace

// Each Rod of a user's program makes a catalogue, and building every model takes milliseconds.
Catalogue::Catalogue() {
  static const std::vector<Entry> built_in = built_in_entries();
  entries_ = built_in;
}

void Catalogue::add_builder(Builder build, const std::string& group, ModuleMaker make_module) {
  const std::string type = build({}).type();
  if (find_named(entries_, type) != nullptr) throw InputError{"there already is a stage type '" + type + "'"};
  entries_.push_back({type, group, std::move(build), {}, std::move(make_module)});
}

}  // namespace retinasc
