#pragma once

#include "engine/mosaic/step_writer.hpp"

// The blocks of a CellProgram that serve the StretchSolver. They come in this order, with the steps after the first.
namespace retinasc {

/// Takes the courses of some outputs.
void add_courses(CellProgram& program, StepWriter& steps, const std::vector<Node>& outputs);

/// Measures how strongly each course acts on the states whose rates read it.
void add_influences(CellProgram& program, StepWriter& steps);

/// Writes the field step, if the cells are in a loop and can take one.
void add_field_step(CellProgram& program, StepWriter& steps, const CellProgram::Ties& ties);

}  // namespace retinasc
