#include "pipeline/notification_sweeper.hpp"

#include <systemc>

namespace retinasc {
namespace {

/// The standard has no way to cancel a process's timeout but to kill it, which may run it.
struct ProcessTimeout : sc_core::sc_process_b {
  static sc_core::sc_event* of(const sc_core::sc_process_b& process) {
    return process.*&ProcessTimeout::m_timeout_event_p;
  }
};

}  // namespace

NotificationSweeper::~NotificationSweeper() {
  // A module's events were cancelled with it. Its processes live on, at the top level.
  for (const sc_core::sc_object* object : sc_core::sc_get_top_level_objects())
    if (const auto* process = dynamic_cast<const sc_core::sc_process_b*>(object))
      if (sc_core::sc_event* timeout = ProcessTimeout::of(*process)) timeout->cancel();
  sc_core::sc_pending_activity_at_future_time();  // The kernel frees what is cancelled as it looks for what is not.
}

}  // namespace retinasc
