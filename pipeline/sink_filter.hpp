#pragma once

#include <memory>
#include <retinasc/pipeline/sink.hpp>

namespace retinasc {

/// A sink that hides from `sink` the first `count` channels, which must be mosaics.
std::unique_ptr<Sink> without_first_mosaics(std::size_t count, std::unique_ptr<Sink> sink);

}  // namespace retinasc
