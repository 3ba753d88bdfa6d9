#pragma once

// The whole public interface.
#include <retinasc/engine/model.hpp>
#include <retinasc/engine/options.hpp>
#include <retinasc/engine/spike.hpp>
#include <retinasc/engine/version.hpp>
#include <retinasc/hardware/hardware.hpp>
#include <retinasc/models/closed_forms.hpp>
#include <retinasc/models/models.hpp>
#include <retinasc/models/rod_constants.hpp>
#include <retinasc/modules/probe.hpp>
#include <retinasc/modules/scheduler.hpp>
#include <retinasc/modules/stages.hpp>
#include <retinasc/pipeline/catalogue.hpp>
#include <retinasc/pipeline/file_source.hpp>
#include <retinasc/pipeline/frame_sources.hpp>
#include <retinasc/pipeline/light_stages.hpp>
#include <retinasc/pipeline/pipeline.hpp>
#include <retinasc/pipeline/pipeline_module.hpp>
#include <retinasc/pipeline/plugin.hpp>
#include <retinasc/pipeline/sbml_stage.hpp>
#include <retinasc/pipeline/sink.hpp>
#include <retinasc/studies/bode.hpp>
#include <retinasc/studies/design.hpp>
#include <retinasc/studies/fit.hpp>
#include <retinasc/studies/sweep.hpp>
