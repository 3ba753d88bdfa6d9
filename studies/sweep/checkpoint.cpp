#include "studies/sweep/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <map>
#include <retinasc/engine/version.hpp>

#include "studies/sweep/record.hpp"

namespace retinasc {
namespace {

// Every version must begin like this. A change to what the records or the fingerprint hold needs a new one, beside the
// old. What is added at the end of a record does not, since every reader passes over bytes that it does not know.
constexpr std::string_view checkpoint_signature = "retinasc sweep checkpoint, version ";
constexpr std::uint64_t checkpoint_version = 1;

std::string checkpoint_header(const Fingerprint& fingerprint) {
  const std::string plugins =
      fingerprint.plugins == 0 ? "" : fmt::format(", with plugins {} for {}", fingerprint.plugins, version());
  return fmt::format("{}{}, of {}{}\n", checkpoint_signature, checkpoint_version, fingerprint.inputs, plugins);
}

/// Plugins are taken on trust if the checkpoint is from another release.
bool differs_only_by_a_rebuild(std::string_view found, std::string_view header) {
  constexpr std::string_view plugins = ", with plugins ";
  const std::size_t at = header.find(plugins);
  return at != std::string_view::npos && found.starts_with(header.substr(0, at + plugins.size())) &&
         found.ends_with('\n') && !found.ends_with(header.substr(header.rfind(' ')));
}

}  // namespace

Checkpoint::Checkpoint() {
  std::string name = std::filesystem::temp_directory_path() / "retinasc-XXXXXX";
  file_ = Descriptor{mkostemp(name.data(), O_CLOEXEC)};
  if (!file_.is_open()) fail();
  unlink(name.c_str());
}

Checkpoint::Checkpoint(std::filesystem::path path, const Fingerprint& fingerprint, Filter serves,
                       const WarningHandler& warn)
    : path_{std::move(path)}, serves_{std::move(serves)} {
  const std::string header = checkpoint_header(fingerprint);
  open_alone();
  const std::string found = first_line();
  if (found == header || differs_only_by_a_rebuild(found, header)) {
    start_ = std::ssize(found);
    take_up_runs();
    return;
  }
  refuse_newer_format(found);
  if (!header.starts_with(found)) {  // A header that a full disk cut short is nothing to keep.
    warn("the checkpoint is of another pipeline, data or grid, so it is set aside as " + set_aside());
    open_alone();
  }
  start_ = std::ssize(header);
  lseek(file_.number(), 0, SEEK_SET);
  if (!write_fully(file_.number(), header)) fail();
}

void Checkpoint::open_alone() {
  file_ = Descriptor{open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)};
  if (!file_.is_open()) throw InputError{"cannot write '" + path_.string() + "': " + std::strerror(errno)};
  // Workers do not inherit this kind of lock. A file system that has no locks is no reason to stop.
  if (lockf(file_.number(), F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES))
    throw InputError{"another sweep is using '" + path_.string() + "'; wait for it, or name another output"};
}

/// With its end, if that comes soon enough.
std::string Checkpoint::first_line() const {
  std::string found(256, '\0');
  read_fully(file_.number(), found.data(), found.size());
  found.resize(std::min<std::size_t>(position(), std::min(found.find('\n'), found.size()) + 1));
  return found;
}

void Checkpoint::refuse_newer_format(std::string_view start) const {
  if (!start.starts_with(checkpoint_signature)) return;
  std::uint64_t written = 0;
  std::from_chars(start.data() + checkpoint_signature.size(), start.data() + start.size(), written);
  if (written > checkpoint_version)
    throw InputError{fmt::format(
        "'{}' is in version {} of the format, and this retinasc reads up to version {}; upgrade retinasc, or name "
        "another output",
        path_.string(), written, checkpoint_version)};
}

/// Returns its new name, which no earlier one has.
std::string Checkpoint::set_aside() const {
  std::string aside = path_.string() + ".old";
  for (int number = 2; exists(std::filesystem::symlink_status(aside)); ++number)
    aside = fmt::format("{}.old{}", path_.string(), number);
  if (rename(path_.c_str(), aside.c_str()) != 0) fail();
  return aside;
}

void Checkpoint::take_up_runs() {
  const std::uintmax_t bytes = std::filesystem::file_size(path_);
  off_t intact = lseek(file_.number(), start_, SEEK_SET);
  for (; const std::optional<SweepRun> run = read_record(file_.number(), bytes - intact); intact = position())
    if (serves_(*run) && !has(run->index)) note(*run);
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
    if (run.index < wanted || !serves_(run)) continue;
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
