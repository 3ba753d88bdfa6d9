#pragma once

#include <compare>
#include <retinasc/engine/options.hpp>

#include "engine/model/model_data.hpp"
#include "support/components.hpp"

namespace retinasc {

/// An input or an output of a network's stage.
struct PortId {
  std::size_t stage = 0;
  std::size_t port = 0;

  bool operator==(const PortId&) const = default;
};

/// Models and the connections between them. An input with no link is fed from outside.
struct Network {
  struct Link {
    PortId from;
    Place place;
  };

  /// What comes into an input that has no link.
  struct Outside {
    Shape shape;
    double factor = 1;  ///< converts it to the input's unit
    bool off_in_darkness = false;
    bool smooth = false;  ///< It changes continuously, and so is given as a System::Course.
  };

  struct Member {
    Member(std::string path, Model description, Place declared_at = {});

    const ModelData& data() const { return model.data(); }

    std::string name;
    Model model;
    Place place;
    std::vector<std::optional<Link>> links;  ///< one for each input
    std::optional<Unit> any_unit;            ///< set by prepare, as are the three below
    Shape shape;                             ///< of its outputs
    std::optional<MosaicScale> scale;        ///< of that mosaic, if anything states it
    std::size_t shape_origin = 0;            ///< the stage upstream that first had that shape
    bool off_in_darkness = false;            ///< of a source: the state called darkness has its outputs at 0
    std::vector<Outside> outside;            ///< one for each input
  };

  /// Sorted by name, so that no result depends on the order in which they were written.
  std::vector<Member> stages;

  std::string input_name(PortId input) const;
  std::string output_name(PortId output) const;
  Unit input_unit(PortId input) const;
  Unit output_unit(PortId output) const;

  /// By stage, with one entry for each link: the stages that drive it, and those that read it, from the last to the
  /// first.
  Dependencies drivers() const;
  Dependencies readers() const;
};

/// Works out what follows from the wiring: parameters left to a stage's driver, units and shapes. Throws InputError
/// where the wiring is at odds with the models.
void prepare(Network& network);

// Two of its steps.
void infer_units(Network& network);
void infer_shapes(Network& network);

/// One thing that is computed at an instant: an output, or the update of a stage's discrete states.
struct Computation {
  std::size_t stage = 0;
  std::optional<std::size_t> output;
  bool in_loop = false;
};

/// Every computation, after those whose results it reads. Throws InputError on an algebraic loop, unless the coupling
/// puts registers in it.
std::vector<Computation> computation_order(const Network& network, Coupling coupling);

}  // namespace retinasc
