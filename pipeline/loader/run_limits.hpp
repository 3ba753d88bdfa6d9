#pragma once

#include "pipeline/loader/pipeline_data.hpp"

namespace retinasc {

/// Throws InputError if a run would have too many samples, clock periods, ticks or frames ever to end.
void check_run_length(const PipelineData& pipeline);

/// The duration or, if rounding `sample` to nanoseconds has pushed the last sample just past it, that sample's time.
Ticks end_of_run(const PipelineData& pipeline);

/// What a caller keeps of each sample of a mosaic.
enum class Kept { means, frames };

/// How many samples to make room for, in order to keep a whole run in memory. Throws InputError if they cannot fit.
std::size_t samples_to_keep(const PipelineData& pipeline, Kept kept);

}  // namespace retinasc
