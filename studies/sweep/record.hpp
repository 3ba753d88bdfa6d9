#pragma once

#include <cstdint>
#include <optional>
#include <retinasc/studies/sweep.hpp>

// A run as bytes, in the one form in which a worker sends it and a checkpoint keeps it.

namespace retinasc {

/// Tells of accidents, not of forgery. `before` is the checksum of what came before.
std::uint64_t sweep_checksum(std::string_view bytes, std::uint64_t before = 0);

/// Its size, its checksum, and the run.
std::string record_of(const SweepRun& run);

/// Reads the next record, of at most `most_bytes`. Gives nothing at the end, or for one that is torn or damaged.
std::optional<SweepRun> read_record(int descriptor, std::uint64_t most_bytes = UINT64_MAX);

// These carry on after a signal, and return false if they could not move every byte.
bool read_fully(int descriptor, void* bytes, std::size_t count);
bool write_fully(int descriptor, std::string_view bytes);

}  // namespace retinasc
