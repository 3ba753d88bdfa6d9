#include "engine/mosaic/cell_array.hpp"

#include <omp.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace retinasc {
namespace {

constexpr std::size_t cache_line = 64;

/// A decaying float soon becomes denormal, and then costs a hundred times as much. This makes it 0 instead.
class DenormalsAsZero {
 public:
#if defined(__x86_64__)
  DenormalsAsZero() { _mm_setcsr(before_ | 0x8040); }
  DenormalsAsZero(const DenormalsAsZero&) = delete;
  DenormalsAsZero& operator=(const DenormalsAsZero&) = delete;
  ~DenormalsAsZero() { _mm_setcsr(before_); }

 private:
  unsigned before_ = _mm_getcsr();
#endif
};

}  // namespace

CellArray::CellArray(const Network& network, const CellProgram& program, std::size_t cells, const Options& options)
    : program_{program}, cells_{cells}, threads_{options.threads > 0 ? options.threads : omp_get_max_threads()} {
  const bool single = program.single;
  kernel_ = compiled_kernel(program);
  if (!kernel_.run) {
    problem_ = kernel_.problem;
    kernel_ = interpreted_kernel(program);
  }
  controls_.resize((cells + lanes() - 1) / lanes());
  if (program.flags) lone_cells_.emplace(network, program, controls_.size(), lanes(), threads_, options);
  if (single) values_ = std::vector<float>{};
  std::visit(
      [&](auto& values) {
        values.resize(controls_.size() * lanes() * program.stored.size() + cache_line);
        first_value_ = (cache_line - reinterpret_cast<std::uintptr_t>(values.data()) % cache_line) / sizeof values[0];
      },
      values_);
}

std::size_t CellArray::place(std::size_t cell, std::size_t variable) const {
  return first_value_ + (cell / lanes() * program_.stored.size() + variable) * lanes() + cell % lanes();
}

void CellArray::set(std::size_t variable, std::size_t first, std::span<const double> values) {
  const auto fill = [&]<class Real>(Real* own) {
    const auto narrow = [](double value) { return static_cast<Real>(value); };
    for (std::size_t done = 0; done < values.size();) {
      const std::size_t room = lanes() - (first + done) % lanes();
      const std::span<const double> piece = values.subspan(done, std::min(room, values.size() - done));
      Real* const end = std::transform(piece.begin(), piece.end(), own + place(first + done, variable), narrow);
      done += piece.size();
      // The lanes past the last cell repeat it, so that they ask for no shorter a step.
      if (first + done == cells_) std::fill_n(end, room - piece.size(), narrow(piece.back()));
    }
  };
  std::visit([&](auto& own) { fill(own.data()); }, values_);
}

void CellArray::get(std::size_t cell, std::vector<double>& values) const {
  for (std::size_t i = 0; i < program_.stored.size(); ++i)
    values[program_.stored[i]] = std::visit([&](const auto& own) -> double { return own[place(cell, i)]; }, values_);
}

std::optional<tile::Failure> CellArray::run(Ticks origin, std::span<const tile::Task> tasks,
                                            std::span<const double> uniforms, std::span<const double* const> frames,
                                            double* output) {
  tile::Job job{to_seconds(origin), tasks.data(), tasks.size(), uniforms.data(),
                frames.data(),      nullptr,      cells_,       nullptr,
                controls_.data()};
  job.output = output;
  if (lone_cells_) lone_cells_->serve(job, origin);
  job.cells = std::visit([this](auto& values) -> void* { return values.data() + first_value_; }, values_);

  // A tile's result does not depend on who runs it, and every tile runs, so neither does the failure that is reported.
  const std::size_t tiles = controls_.size();
  const std::size_t batch = std::clamp<std::size_t>(tiles / (16 * static_cast<std::size_t>(threads_)), 8, 512);
  const std::size_t batches = (tiles + batch - 1) / batch;
  tile::Failure first_failure{tiles, 0};
#pragma omp parallel for schedule(dynamic) num_threads(std::min <std::size_t>(threads_, batches))
  for (std::size_t first = 0; first < tiles; first += batch) {
    [[maybe_unused]] const DenormalsAsZero guard;
    const std::size_t last = std::min(tiles, first + batch);
    const tile::Failure failure = kernel_.run(job, first, last);
    if (failure.tile == last) continue;
#pragma omp critical
    if (failure.tile < first_failure.tile) first_failure = failure;
  }
  return first_failure.tile < tiles ? std::optional{first_failure} : std::nullopt;
}

}  // namespace retinasc
