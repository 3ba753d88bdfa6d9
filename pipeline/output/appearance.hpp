#pragma once

#include <retinasc/pipeline/sink.hpp>
#include <string>
#include <string_view>

#include "pipeline/output/figure.hpp"

// What the SVG, HTML and terminal outputs share in how they look.

namespace retinasc {

/// `µM` for `uM`, and nothing for a plain number.
std::string shown_unit(std::string_view unit);

/// The name of a channel's one value for each sample: `mean(cell.ca)` for a mosaic.
std::string trace_name(const Channel& channel);

/// `Concentration (µM)`.
std::string axis_caption(const Figure::Axis& axis);

/// The colour of one of a panel's `count` series. Readers with a colour-vision deficiency can tell them apart.
std::string series_colour(std::size_t index, std::size_t count);

std::size_t character_count(std::string_view text);

/// `text` in at most `characters`, with `…` for its middle if need be: dotted names differ at either end.
std::string shortened(std::string_view text, std::size_t characters);

}  // namespace retinasc
