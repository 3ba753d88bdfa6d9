#include "studies/sweep/workers.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <list>

#include "studies/sweep/lanes.hpp"
#include "studies/sweep/record.hpp"
#include "support/system/descriptor.hpp"

namespace retinasc {
namespace {

/// Those that this process may use, which under a batch system are fewer than the machine has.
std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

[[noreturn]] void fail_to_start_worker() {
  throw RunError{std::string{"cannot start a worker: "} + std::strerror(errno) + "; use fewer"};
}

/// Does the runs that come in on the socket, and sends their records back. Returns false once it is closed.
bool answer_request(int socket, const SweepWork& work) {
  std::size_t count = 0;
  if (!read_fully(socket, &count, sizeof count)) return false;
  std::vector<std::size_t> indices(count);
  if (!read_fully(socket, indices.data(), count * sizeof count)) return false;
  std::string records;
  work.sweep.run_some(indices, [&](const SweepRun& run) {
    records +=
        work.needs_traces(run.index) ? record_of(run) : record_of({run.index, run.error, run.sample, run.measures});
  });
  return write_fully(socket, records);
}

/// The life of a worker. It never returns or unwinds, because the stack and the open files are its parent's.
[[noreturn]] void serve_runs(int socket, pid_t parent, const SweepWork& work) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  std::signal(SIGINT, SIG_IGN);  // What Ctrl-C means is for the parent to say.
  try {
    for (bool wanted = getppid() == parent; wanted;) wanted = answer_request(socket, work);
  } catch (...) {
    _exit(1);  // Memory may not suffice for a whole vector of runs. The parent tries them singly.
  }
  _exit(0);
}

/// A process that does one run at a time, or as many as share a vector.
class SweepWorker {
 public:
  explicit SweepWorker(const SweepWork& work) : work_{work} { start(); }
  SweepWorker(const SweepWorker&) = delete;
  SweepWorker& operator=(const SweepWorker&) = delete;
  ~SweepWorker() { stop(); }

  int socket() const { return socket_.number(); }
  std::size_t runs_left() const { return indices_.size(); }

  void assign(std::vector<std::size_t> indices) {
    indices_ = std::move(indices);
    ask_for(indices_.size());
  }

  /// For when the socket is ready. Hands over the runs that have ended.
  void collect() {
    for (; asked_ > 0; --asked_) {
      std::optional<SweepRun> run = read_record(socket());
      if (!run) run = after_death();
      if (!run) break;
      indices_.erase(indices_.begin());
      work_.receive(*run);
    }
    if (!indices_.empty()) ask_for(1);
  }

 private:
  void ask_for(std::size_t count) {
    if (id_ == 0) start();
    std::vector<std::size_t> message{asked_ = count};
    std::copy_n(indices_.begin(), count, std::back_inserter(message));
    // If it has died, `collect` finds out.
    send(socket(), message.data(), message.size() * sizeof count, MSG_NOSIGNAL);
  }

  /// Gives nothing if the next run is to begin again.
  std::optional<SweepRun> after_death() {
    const int status = stop();
    if (asked_ > 1 || std::exchange(last_fatal_, indices_[0]) != indices_[0]) return std::nullopt;
    return SweepRun{indices_[0], "its worker died twice: " +
                                     (WIFSIGNALED(status) ? std::string{strsignal(WTERMSIG(status))}
                                                          : "exit code " + std::to_string(WEXITSTATUS(status)))};
  }

  void start() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) fail_to_start_worker();
    socket_ = Descriptor{ends[0]};
    const Descriptor far_end{ends[1]};
    const pid_t parent = getpid();
    const pid_t id = fork();
    if (id < 0) fail_to_start_worker();
    if (id == 0) serve_runs(far_end.number(), parent, work_);
    id_ = id;
  }

  /// Returns how it ended.
  int stop() {
    int status = 0;
    if (id_ == 0) return status;
    kill(id_, SIGKILL);
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

  const SweepWork& work_;
  Descriptor socket_;
  pid_t id_ = 0;                      ///< 0 while there is no process
  std::vector<std::size_t> indices_;  ///< of its runs that have not ended
  std::size_t asked_ = 0;             ///< how many of the first of them the process has been given
  std::optional<std::size_t> last_fatal_;
};

class WorkerPool {
 public:
  WorkerPool(const SweepWork& work, std::size_t size) : work_{work}, at_once_{work.sweep.runs_at_once()} {
    while (workers_.size() < size && find_next()) workers_.emplace_back(work).assign(next_runs());
  }

  bool busy() const { return !workers_.empty(); }
  double share_done() const {
    std::size_t done = next_;
    for (const SweepWorker& worker : workers_) done -= worker.runs_left();
    return static_cast<double>(done) / static_cast<double>(work_.sweep.size());
  }

  /// Takes the runs that end within a twentieth of a second.
  void collect() {
    std::vector<pollfd> sockets;
    for (const SweepWorker& worker : workers_) sockets.push_back({worker.socket(), POLLIN});
    poll(sockets.data(), sockets.size(), 50);
    auto worker = workers_.begin();
    for (const pollfd& socket : sockets)
      worker = socket.revents == 0 || attend(*worker) ? std::next(worker) : workers_.erase(worker);
  }

 private:
  bool find_next() {
    while (next_ < work_.sweep.size() && work_.is_done(next_)) ++next_;
    return next_ < work_.sweep.size();
  }

  std::vector<std::size_t> next_runs() {
    std::vector<std::size_t> indices;
    while (indices.size() < at_once_ && find_next()) indices.push_back(next_++);
    return indices;
  }

  /// Returns whether the worker still has something to do.
  bool attend(SweepWorker& worker) {
    worker.collect();
    if (worker.runs_left() > 0) return true;
    if (!find_next()) return false;
    worker.assign(next_runs());
    return true;
  }

  const SweepWork& work_;
  std::size_t at_once_;
  std::list<SweepWorker> workers_;  ///< each with a run
  std::size_t next_ = 0;
};

void dispatch_runs(const SweepWork& work, const SweepOptions& options) {
  std::vector<std::size_t> wanted;
  std::vector<bool> awaited(work.sweep.size());
  for (std::size_t index = 0; index < awaited.size(); ++index) {
    awaited[index] = !work.is_done(index);
    if (awaited[index]) wanted.push_back(index);
  }
  options.dispatch(wanted, [&](const SweepRun& run) {
    // A scheduler that has lost touch with a worker may get a run done twice.
    if (run.index >= awaited.size() || !awaited[run.index]) return;
    awaited[run.index] = false;
    work.receive(run);
  });
  if (const auto missing = std::count(awaited.begin(), awaited.end(), true); missing > 0)
    throw RunError{std::to_string(missing) + " of the sweep's runs did not come back"};
}

}  // namespace

void run_in_workers(const SweepWork& work, const SweepOptions& options) {
  if (options.dispatch) return dispatch_runs(work, options);
  // The workers inherit the compiled code.
  if (work.lanes != nullptr && !work.lanes->prepare().empty() && options.warn)
    options.warn("the sweep is not compiled, and so is slower: " + work.lanes->prepare());
  WorkerPool pool{work, options.workers > 0 ? options.workers : usable_cores()};
  while (pool.busy()) {
    pool.collect();
    if (options.progress) options.progress(pool.share_done());
  }
}

}  // namespace retinasc
