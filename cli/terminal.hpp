#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace retinasc::cli {

bool stdout_is_terminal();
int terminal_columns();

/// To stdout. Throws RunError if it cannot be written.
void print(std::string_view text);

/// To stderr, one to a line.
void warn(const std::vector<std::string>& warnings);

/// A bar on stderr, if that is a terminal and the work is slow. It clears itself when the work ends.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  /// `done` goes from 0 to 1.
  void show(double done);

 private:
  void clear();

  using Clock = std::chrono::steady_clock;
  Clock::time_point begun_ = Clock::now();
  Clock::time_point next_drawing_;
  bool drawn_ = false;
};

}  // namespace retinasc::cli
