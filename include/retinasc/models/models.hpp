#pragma once

#include <retinasc/engine/model.hpp>

/// The equations of the built-in stages. `retinasc describe TYPE` prints each with its ports and parameters.
///
/// Those that take Parameters need them for the shape of their equations. Model::set must still be called.
namespace retinasc::models {

// Sources.
Model constant();
Model flash();
Model step();
Model sine();
Model gaussian();

// Arithmetic.
Model sum();
Model gain(const Parameters& parameters);

// The phototransduction cascade.
Model rhodopsin();
Model pde();
Model cgmp();
Model calcium();
Model cyclase();
Model photocurrent();

// The observer.
Model calcium_likelihood();
Model hmm_observer();

// Filters.
Model bipolar_filter();

}  // namespace retinasc::models
