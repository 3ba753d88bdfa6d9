#pragma once

#include <map>
#include <set>

#include "engine/simulation/course_plan.hpp"
#include "engine/simulation/stretch_solver.hpp"

namespace retinasc {

/// A whole network in time. Whoever owns time calls `advance`.
///
/// The network is cut into parts, each of which solves its own stages together: one for all the single cells, and one
/// for each mosaic. Between the parts stand the frame stages, which have no equations: sources of frames, and spatial
/// stages. Each input of a part has a driver, which is a frame stage, a signal from outside, or a parameter's map.
///
/// Nothing is computed before it is needed, and a value reaches a part in one of three ways:
/// - An input that only outputs read is fetched on demand, when one of those outputs is read.
/// - An input that drives states, and changes only in jumps, is renewed by an exchange. That falls due whenever
/// something
///   upstream jumps: at a new frame, an edge or a tick. An input that only ticks read is also renewed for each of them.
/// - An input that drives states, and changes continuously, follows a course, which the StretchSolver finds. There an
///   exchange only makes the course begin anew after a jump.
///
/// `advance` goes from one due exchange to the next. To fetch a value is to advance the part that computes it, fetch
/// what that output needs on demand, and read it; so a fetch recurses upstream, and ends at states.
///
/// These hold throughout:
/// - No part is ever ahead of `now()`. A mosaic may lag, and catches up when it is read or an input changes.
/// - A part has reached an instant before any of its inputs changes at that instant.
/// - The exchanges of one instant run in the order of computation, so each sees the results of those upstream.
/// - There is no algebraic loop, so every fetch ends.
///
/// A run begins with `find_steady_state`, which solves the parts from upstream to downstream and relaxes those that
/// form a loop, and then `start`.
class Simulation {
 public:
  /// Outputs that are read together.
  struct Reading {
    /// Those that one part computes.
    struct OfPart {
      std::size_t part = 0;
      std::size_t planned = 0;          ///< the part's own number for them
      std::vector<std::size_t> places;  ///< among the values that are read
      std::vector<std::size_t> inputs;  ///< of the part, which must be fetched first
    };

    std::size_t size = 0;
    std::vector<OfPart> of_parts;
    std::vector<std::pair<std::size_t, std::size_t>> of_frame_stages;  ///< each one's place, and its stage
  };

  /// How an output changes.
  struct Changes {
    std::function<Ticks()> next_jump;  ///< at an edge, a tick or a frame; ask after reading the output
    bool continuous = false;
    bool from_outside = false;
  };

  /// The network must be prepared, and must outlive the simulation. Only `readable` outputs can be read.
  Simulation(const Network& network, const Options& options, const std::vector<PortId>& readable);

  /// The inputs that no stage drives. The values of `inputs` below go with these.
  const std::vector<PortId>& outside_inputs() const { return outside_ports_; }
  /// Those that are known before the run, and those that only its end can give.
  std::vector<std::string> warnings() const;
  std::vector<std::string> final_warnings() const;

  /// Whether darkness must be found before the start, because a stage refers to it through an input.
  bool needs_darkness() const { return needs_darkness_; }
  /// Finds the steady state in darkness, or that from which the run starts. Returns the error to throw, or null.
  std::exception_ptr find_steady_state(bool in_darkness, const std::vector<Frame>& inputs);
  /// Finds that in darkness if it is needed, and then that from which the run starts.
  std::exception_ptr find_steady_state(const std::vector<Frame>& inputs);
  /// Names a loop through spatial stages that did not settle in those last found, if there is one.
  std::optional<std::string> start_warning() const;
  /// An output in the steady state last found.
  Frame steady_value(PortId output) { return steady_field(output).frame(); }

  /// Begins at time 0, from the steady state last found.
  void start();
  /// Goes on to `time`, with all that happens then. Throws RunError, or InputError for bad data in a file.
  void advance(Ticks time);
  /// Changes the outside inputs from the present instant on.
  void set_inputs(const std::vector<Frame>& inputs);

  Reading plan_reading(const std::vector<PortId>& outputs);
  void read(const Reading& reading, std::vector<Frame>& values);

  /// How often an event of a stage that is no mosaic has happened so far.
  std::size_t event_count(std::size_t stage, std::size_t index);

  /// Begins to keep the spikes of an output that has them, and returns a number for `take_spikes`.
  std::size_t keep_spikes(PortId output);
  /// Replaces `spikes` by those since the last call, in order of time.
  void take_spikes(std::size_t train, std::vector<Spike>& spikes);

  Ticks now() const { return now_; }
  /// When frames next pass between stages.
  Ticks next_exchange() const { return next_exchange_; }
  /// When an output may next jump: at an exchange, or at an edge, a tick or an event within a part.
  Ticks next_change();
  /// The output must be readable.
  Changes changes_of(PortId output) const;

 private:
  struct Driver;
  class LoopStart;

  /// What can change a signal.
  struct Causes {
    std::vector<Ticks> periods;
    std::vector<const Waveform*> waveforms;
    std::vector<std::size_t> frame_sources;
    std::vector<std::size_t> parts;    ///< upstream
    std::set<const Driver*> followed;  ///< each once, however many ways lead to it
    bool outside = false;
    bool continuous = false;
  };

  /// Where an input gets its values: from a stage, from outside, or from neither for a parameter that varies by cell.
  struct Driver {
    std::optional<PortId> from;
    std::optional<std::size_t> outside;
    Frame value;             ///< of such a parameter
    bool on_demand = false;  ///< it drives no state, so it matters only to those who read an output
    std::size_t round = 0;   ///< in which it was last fetched on demand
  };

  struct WiredPart {
    std::unique_ptr<Part> part;
    MosaicPart* mosaic = nullptr;     ///< the same, unless it is the single cells
    std::vector<std::size_t> stages;  ///< their places in the whole network
    std::vector<Driver> drivers;      ///< by input of its system, but for the further terms of courses
    std::vector<PortId> followed;     ///< outputs, by their places in the whole network
    std::vector<std::vector<std::size_t>> output_inputs;
    std::vector<Field> steady_outputs;
    Ticks now = 0;

    /// A stage's place in the part's own network.
    std::size_t place_of(std::size_t stage) const { return std::ranges::lower_bound(stages, stage) - stages.begin(); }
  };

  /// A source of frames or a spatial stage.
  struct FrameStage {
    std::unique_ptr<FrameStream> stream;
    Ticks until = 0;  ///< of the stream's present frame
    Driver driver;
    std::unique_ptr<SpatialFilter> filter;
    std::unique_ptr<SpatialFilter> steady_filter;  ///< in double precision, until the start
    Field input;                                   ///< the last one
    Field result;
    std::optional<Field> held;   ///< with a period of its own
    CourseLink* link = nullptr;  ///< if it is followed
  };

  /// A driver that is renewed on a schedule: an input of a part or, with none, the held output or the course of a frame
  /// stage.
  struct Exchange {
    std::optional<std::size_t> part;
    std::size_t index = 0;
    Causes causes;
    Ticks next = 0;
  };

  /// The spikes of an output.
  struct Train {
    std::size_t part = 0;
    std::size_t kept = 0;  ///< the part's own number for them
    Ticks taken = 0;       ///< up to when
  };

  // In simulation_plan.cpp.
  void add_part(Subnetwork piece, const std::vector<PortId>& readable, const CoursePlan& plan);
  SpatialFilter& filter_of(std::size_t stage);
  CourseLink& link_of(std::size_t stage);
  bool passes_on(const WiredPart& wired, std::size_t input) const;
  void add_course_readers(WiredPart& wired);
  Driver driver_of(PortId input);
  void add_causes(const Driver& driver, Causes& causes) const;
  void plan_exchanges();
  void order_exchanges(const std::multimap<std::size_t, Exchange>& by_driver);
  void plan_darkness();
  std::pair<std::size_t, std::size_t> place_of(PortId output) const;

  // In simulation_start.cpp.
  std::exception_ptr find_steady_state_of(const std::vector<std::size_t>& parts, bool in_darkness);
  std::vector<Frame> steady_inputs(std::size_t part);
  Field steady_field(const Driver& driver);
  Field steady_field(PortId output);

  Field apply_spatial(std::size_t stage, const Field& input);
  Field compute(std::size_t stage);
  Field output_of(std::size_t frame_stage);
  Field fetch(const Driver& driver);
  void set_input(std::size_t part, std::size_t input);
  void advance_part(std::size_t part);
  void fetch_on_demand(std::size_t part, const std::vector<std::size_t>& inputs);
  void start_courses();
  Ticks next_jump(const Causes& causes) const;
  void renew(Exchange& exchange);
  void renew_due();

  std::optional<Network> rearranged_;  ///< with further stages after those that were given
  const Network& network_;
  Options options_;
  std::vector<WiredPart> parts_;      ///< the single cells come first
  std::vector<std::size_t> part_of_;  ///< by stage with equations
  std::map<std::size_t, FrameStage> frame_stages_;
  std::vector<std::vector<std::size_t>> part_order_;  ///< parts that feed each other, after those that feed them
  std::vector<bool> in_loop_;                         ///< by part
  std::vector<Exchange> exchanges_;                   ///< in the order of computation
  StretchSolver stretches_;
  std::vector<Train> trains_;
  std::vector<PortId> outside_ports_;
  std::vector<Frame> outside_values_;
  std::array<std::optional<PortId>, 2> unsettled_;  ///< an output on such a loop at the start, and one in darkness
  bool needs_darkness_ = false;
  bool dark_ = false;      ///< whether the last steady state sought was in no light
  std::size_t round_ = 0;  ///< counts the outermost calls of fetch_on_demand
  int fetch_depth_ = 0;
  Ticks now_ = 0;
  Ticks next_exchange_ = never;
};

}  // namespace retinasc
