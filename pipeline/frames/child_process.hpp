#pragma once

#include <sys/types.h>

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/frames/descriptor.hpp"

namespace retinasc {

/// Another program, run with no shell, with a pipe from its stdout or to its stdin. What it writes to stderr is kept.
///
/// Destroying this kills and reaps a child that still runs. Should we be killed, the child finds its pipe closed.
class ChildProcess {
 public:
  enum class Pipe { from_child, to_child };

  /// `command[0]` is sought on the PATH; if it is not there, an InputError names the Debian `package`. With a pipe from
  /// the child, its stdin holds `input`.
  ChildProcess(const std::vector<std::string>& command, Pipe pipe, std::string_view package,
               std::string_view input = {});
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Returns how many bytes were read, which is fewer than asked for only at the end of the child's output.
  std::size_t read(std::span<std::byte> bytes);
  std::string read_to_end();
  /// False if the child no longer reads. That raises no SIGPIPE.
  bool write(std::span<const std::byte> bytes);

  /// Closes the pipe and waits. Returns whether the child exited with 0.
  bool finish();
  /// The start of what it has written to stderr so far.
  std::string errors() const;

 private:
  Descriptor pipe_;
  Descriptor errors_;
  pid_t id_ = 0;  ///< 0 once reaped
  bool succeeded_ = false;
};

}  // namespace retinasc
