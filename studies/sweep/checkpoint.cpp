#include "studies/sweep/checkpoint.hpp"

#include <fcntl.h>

#include <cstring>
#include <map>

#include "studies/sweep/record.hpp"

namespace retinasc {

Checkpoint::Checkpoint() {
  std::string name = std::filesystem::temp_directory_path() / "retinasc-XXXXXX";
  file_ = Descriptor{mkostemp(name.data(), O_CLOEXEC)};
  if (!file_.is_open()) fail();
  unlink(name.c_str());
}

Checkpoint::Checkpoint(std::filesystem::path path, std::uint64_t fingerprint, const WarningHandler& warn)
    : path_{std::move(path)} {
  const std::string header = "retinasc sweep checkpoint, version 1, of " + std::to_string(fingerprint) + '\n';
  start_ = static_cast<off_t>(header.size());
  open_alone();
  if (starts_with(header)) {
    take_up_runs();
    return;
  }
  if (position() > 0) {
    const std::string aside = path_.string() + ".old";
    if (rename(path_.c_str(), aside.c_str()) != 0) fail();
    warn("the checkpoint is of another pipeline, data, grid or version, so it is set aside as " + aside);
    open_alone();
  }
  if (!write_fully(file_.number(), header)) fail();
}

void Checkpoint::open_alone() {
  file_ = Descriptor{open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)};
  if (!file_.is_open()) throw InputError{"cannot write '" + path_.string() + "': " + std::strerror(errno)};
  // Workers do not inherit this kind of lock. A file system that has no locks is no reason to stop.
  if (lockf(file_.number(), F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES))
    throw InputError{"another sweep is using '" + path_.string() + "'; wait for it, or name another output"};
}

bool Checkpoint::starts_with(const std::string& header) const {
  std::string found(header.size(), '\0');
  return read_fully(file_.number(), found.data(), found.size()) && found == header;
}

void Checkpoint::take_up_runs() {
  const std::uintmax_t bytes = std::filesystem::file_size(path_);
  off_t intact = start_;
  for (; const std::optional<SweepRun> run = read_record(file_.number(), bytes - intact); intact = position())
    note(*run);
  if (ftruncate(file_.number(), intact) != 0) fail();
  lseek(file_.number(), intact, SEEK_SET);
}

void Checkpoint::note(const SweepRun& run) {
  beyond_.insert(run.index);
  while (beyond_.erase(first_missing_) > 0) ++first_missing_;
  if (!run.traces.empty()) most_samples_ = std::max(most_samples_, run.traces[0].size());
}

void Checkpoint::add(const SweepRun& run) {
  if (!write_fully(file_.number(), record_of(run))) fail();
  note(run);
}

void Checkpoint::replay(const std::function<void(const SweepRun&)>& receive) const {
  std::map<std::size_t, off_t> passed_over;
  off_t unread = start_;
  for (std::size_t wanted = 0; wanted < first_missing_;) {
    const auto passed = passed_over.extract(wanted);
    const off_t offset = passed ? passed.mapped() : unread;
    const SweepRun run = read_at(offset);
    if (!passed) unread = position();
    if (run.index == wanted) {
      receive(run);
      ++wanted;
    } else {
      passed_over.emplace(run.index, offset);
    }
  }
}

SweepRun Checkpoint::read_at(off_t offset) const {
  const off_t end = lseek(file_.number(), 0, SEEK_END);
  lseek(file_.number(), offset, SEEK_SET);
  std::optional<SweepRun> run = read_record(file_.number(), end - offset);
  if (!run) throw RunError{"the sweep's checkpoint was damaged while in use; run the command again"};
  return std::move(*run);
}

void Checkpoint::remove() const {
  if (!path_.empty()) unlink(path_.c_str());
}

off_t Checkpoint::position() const { return lseek(file_.number(), 0, SEEK_CUR); }

void Checkpoint::fail() const {
  const std::string cause = std::strerror(errno);
  throw RunError{"cannot write " + (path_.empty() ? "a temporary file" : "'" + path_.string() + "'") + ": " + cause};
}

}  // namespace retinasc
