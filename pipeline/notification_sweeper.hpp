#pragma once

namespace retinasc {

/// SystemC 2.3.4 does not free the timed notifications that are queued when a simulation is deleted. This frees them as
/// it ends, which must be after the modules have and before the FreshKernel does.
class NotificationSweeper {
 public:
  NotificationSweeper() = default;
  NotificationSweeper(const NotificationSweeper&) = delete;
  NotificationSweeper& operator=(const NotificationSweeper&) = delete;
  ~NotificationSweeper();
};

}  // namespace retinasc
