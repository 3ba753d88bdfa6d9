#include "studies/sweep/record.hpp"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cmath>
#include <cstring>

#include "studies/sweep/measures.hpp"

namespace retinasc {
namespace {

struct RecordFrame {
  std::uint64_t size;
  std::uint64_t checksum;
};

/// The error, the measures of the traces, and the traces follow it; and then, if the run has any, the measures of
/// spikes.
struct RecordHead {
  std::uint64_t index;
  double sample;
  std::uint64_t error_size;
  std::uint64_t measures;
  std::uint64_t traces;
  std::uint64_t samples;
};

static_assert(trace_measure_count == 4 && measure_kinds.size() == 7, "stored checkpoints hold these measures");
constexpr auto stored_trace_kinds = std::span{measure_kinds}.first<trace_measure_count>();
constexpr auto stored_spike_kinds = std::span{measure_kinds}.subspan<trace_measure_count>();

template <class Item>
void put_items(std::string& bytes, const Item* items, std::size_t count) {
  bytes.append(reinterpret_cast<const char*>(items), count * sizeof(Item));
}

template <class Items>
Items take_items(std::string_view& bytes, std::size_t count) {
  constexpr std::size_t item_size = sizeof(typename Items::value_type);
  if (count > bytes.size() / item_size) throw RunError{"a record of the sweep is malformed; delete its checkpoint"};
  Items items(count, typename Items::value_type{});
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(items.data()), count * item_size));
  return items;
}

void put_measures(std::string& bytes, const SweepRun& run, std::span<const MeasureKind> kinds) {
  for (const Measures& measures : run.measures)
    for (const MeasureKind& kind : kinds) put_items(bytes, &(measures.*kind.value), 1);
}

void take_measures(std::string_view& bytes, SweepRun& run, std::size_t channels, std::span<const MeasureKind> kinds) {
  for (std::size_t channel = 0; channel < channels; ++channel) {
    const auto values = take_items<std::vector<double>>(bytes, kinds.size());
    if (channel == run.measures.size()) run.measures.emplace_back();
    for (std::size_t i = 0; i < kinds.size(); ++i) run.measures[channel].*kinds[i].value = values[i];
  }
}

SweepRun run_in_record(std::string_view bytes) {
  const RecordHead head = take_items<std::vector<RecordHead>>(bytes, 1).front();
  SweepRun run{head.index, take_items<std::string>(bytes, head.error_size), head.sample};
  take_measures(bytes, run, head.measures, stored_trace_kinds);
  for (std::uint64_t i = 0; i < std::min(head.traces, head.measures); ++i)
    run.traces.push_back(take_items<std::vector<double>>(bytes, head.samples));
  if (!bytes.empty()) take_measures(bytes, run, head.measures, stored_spike_kinds);
  return run;
}

}  // namespace

std::uint64_t sweep_checksum(std::string_view bytes, std::uint64_t before) {
  // A word at a time, since a sweep's traces can run to gigabytes. Each step is one-to-one.
  const auto mixed = [](std::uint64_t sum, std::uint64_t word) {
    return std::rotl((sum ^ word) * 0x9E3779B97F4A7C15, 29);
  };
  std::uint64_t sum = mixed(~before, bytes.size());
  for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
    std::memcpy(&word, bytes.data(), sizeof word);
    sum = mixed(sum, word);
  }
  for (const char byte : bytes) sum = mixed(sum, static_cast<unsigned char>(byte));
  return sum;
}

std::string record_of(const SweepRun& run) {
  const RecordHead head{run.index,           run.sample,        run.error.size(),
                        run.measures.size(), run.traces.size(), run.traces.empty() ? 0 : run.traces[0].size()};
  std::string bytes(sizeof(RecordFrame), '\0');
  put_items(bytes, &head, 1);
  bytes += run.error;
  put_measures(bytes, run, stored_trace_kinds);
  for (const std::vector<double>& trace : run.traces) put_items(bytes, trace.data(), trace.size());
  if (std::ranges::any_of(run.measures, [](const Measures& measures) { return !std::isnan(measures.spike_count); }))
    put_measures(bytes, run, stored_spike_kinds);
  const std::string_view content = std::string_view{bytes}.substr(sizeof(RecordFrame));
  const RecordFrame frame{content.size(), sweep_checksum(content)};
  std::memcpy(bytes.data(), &frame, sizeof frame);
  return bytes;
}

std::optional<SweepRun> read_record(int descriptor, std::uint64_t most_bytes) {
  RecordFrame frame{};
  if (!read_fully(descriptor, &frame, sizeof frame) || frame.size > most_bytes) return std::nullopt;
  std::string content(frame.size, '\0');
  if (!read_fully(descriptor, content.data(), content.size()) || sweep_checksum(content) != frame.checksum)
    return std::nullopt;
  return run_in_record(content);
}

bool read_fully(int descriptor, void* bytes, std::size_t count) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t moved = ::read(descriptor, static_cast<char*>(bytes) + done, count - done);
    if (moved == 0 || (moved < 0 && errno != EINTR)) return false;
    if (moved > 0) done += moved;
  }
  return true;
}

bool write_fully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t moved = ::write(descriptor, bytes.data(), bytes.size());
    if (moved < 0 && errno != EINTR) return false;
    if (moved > 0) bytes.remove_prefix(moved);
  }
  return true;
}

}  // namespace retinasc
