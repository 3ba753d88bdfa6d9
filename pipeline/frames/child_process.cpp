#include "pipeline/frames/child_process.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <retinasc/engine/error.hpp>
#include <system_error>

namespace retinasc {
namespace {

RunError cannot_start(const std::string& program, int cause) {
  return RunError{fmt::format("cannot start {}: {}", program, std::generic_category().message(cause))};
}

template <class Call>
auto despite_signals(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

/// Unlike a pipe, a file never fills, so neither side can block the other on it.
Descriptor file_in_memory(std::string_view text, const std::string& program) {
  Descriptor file{memfd_create("retinasc", MFD_CLOEXEC)};
  if (file.number() < 0 || (!text.empty() && pwrite(file.number(), text.data(), text.size(), 0) != std::ssize(text)))
    throw cannot_start(program, errno);
  return file;
}

/// `streams` become the child's stdin, stdout and stderr. Returns 0 or an error number.
int spawn_child(pid_t& id, std::vector<std::string> command, const std::array<int, 3>& streams) {
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream) posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
  const int fault = posix_spawnp(&id, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return fault;
}

}  // namespace

ChildProcess::ChildProcess(const std::vector<std::string>& command, Pipe pipe, std::string_view package,
                           std::string_view input)
    : errors_{file_in_memory({}, command[0])} {
  // A pair of sockets serves as the pipe, as only a socket can be written to with no risk of SIGPIPE.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) throw cannot_start(command[0], errno);
  pipe_ = Descriptor{ends[0]};
  const Descriptor far_end{ends[1]};
  const Descriptor other_stream = file_in_memory(input, command[0]);

  std::array<int, 3> streams{other_stream.number(), far_end.number(), errors_.number()};
  if (pipe == Pipe::to_child) std::swap(streams[0], streams[1]);
  const int fault = spawn_child(id_, command, streams);
  if (fault == ENOENT)
    throw InputError{fmt::format("cannot find the program {}; install the package {}", command[0], package)};
  if (fault != 0) throw cannot_start(command[0], fault);
}

ChildProcess::~ChildProcess() {
  if (id_ != 0) kill(id_, SIGKILL);
  finish();
}

std::size_t ChildProcess::read(std::span<std::byte> bytes) {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = despite_signals([&] { return recv(pipe_.number(), &bytes[done], bytes.size() - done, 0); });
    if (count <= 0) break;
    done += count;
  }
  return done;
}

std::string ChildProcess::read_to_end() {
  std::string text;
  std::array<char, 16384> block{};
  while (const std::size_t count = read(std::as_writable_bytes(std::span{block}))) text.append(block.data(), count);
  return text;
}

bool ChildProcess::write(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        despite_signals([&] { return send(pipe_.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL); });
    if (count < 0) return false;
    bytes = bytes.subspan(count);
  }
  return true;
}

bool ChildProcess::finish() {
  pipe_ = Descriptor{};
  if (id_ != 0) {
    int status = 0;
    despite_signals([&] { return waitpid(id_, &status, 0); });
    succeeded_ = status == 0;
    id_ = 0;
  }
  return succeeded_;
}

std::string ChildProcess::errors() const {
  std::string text(4096, '\0');
  text.resize(std::max<ssize_t>(0, pread(errors_.number(), text.data(), text.size(), 0)));
  return text;
}

}  // namespace retinasc
