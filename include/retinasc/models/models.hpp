#pragma once

#include <retinasc/engine/model.hpp>

/// The equations of the built-in stages. `retinasc describe TYPE` prints each with its ports and parameters.
///
/// Those that take Parameters need them for the shape of their equations. Model::set must still be called.
namespace retinasc::models {

// Sources.
Model constant();
Model flash();
Model flash_train();
Model step();
Model square();
Model sine();
Model gaussian();
Model telegraph();

// Arithmetic.
Model sum();
Model product();
Model gain(const Parameters& parameters);

// Circuits.
Model delay();
Model integrate_and_fire();
Model poisson_spikes();
Model event_pixel();

// The phototransduction cascade.
Model rhodopsin();
Model pde();
Model cgmp();
Model calcium();
Model cyclase();
Model photocurrent();
Model slow_feedback();
Model instant_pde();
Model gcap_cyclase();
Model cone_pigment();
Model cone_pigment_reduced();
Model retinoid_cycle();

// The outer retina.
Model cone_opsin();
Model bleaching_opsin();
Model hydrolysis_limit();
Model cone_inner_segment();
Model cone_synapse();
Model torre_rhodopsin();
Model torre_pde();
Model torre_channels();
Model torre_calcium();
Model rod_inner_segment();
Model erg_a_wave();

// The inner retina.
Model shunted_bipolar();
Model ganglion_rectifier();

// Noise.
Model photon_noise();
Model noisy_rhodopsin();
Model noisy_pde();

// The observer.
Model calcium_likelihood();
Model poisson_likelihood();
Model hmm_observer();

// Linear stages.
Model linear_rod();
Model rod_membrane();
Model bipolar_filter();
Model light_estimator();
Model low_pass();
Model variable_low_pass();
Model lead_lag();
Model biquad();
Model fractional_integral(const Parameters& parameters);

/// A stage that the user writes out. Its parts come as `{"inputs.ca", "uM"}`, `{"parameters.tau", "200 ms"}`,
/// `{"states.slow", "uM"}` and `{"equations", "dslow/dt = (ca - slow) / tau"}`, with one equation on each line.
Model equations(const Parameters& parameters);

// Across the cells of a mosaic.
Model blur(const Parameters& parameters);
Model centre_surround(const Parameters& parameters);
Model exponential_spread(const Parameters& parameters);
/// The kernel is a map, or rows of numbers, as in `{"kernel", "1 2 1; 2 4 2; 1 2 1"}`.
Model convolve(const Parameters& parameters);
Model gap_junctions(const Parameters& parameters);
/// The weights are written as a kernel is: `{"weights", "0.5 0.5 0"}`.
Model mix(const Parameters& parameters);
Model resample(const Parameters& parameters);
Model pool(const Parameters& parameters);
Model pick(const Parameters& parameters);
Model region_mean(const Parameters& parameters);

}  // namespace retinasc::models
