// The options of every command. They are in one file because CLI11 takes long to compile.
#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <iostream>
#include <retinasc/engine/version.hpp>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "formats/registry/file_formats.hpp"
#include "pipeline/light/light_settings.hpp"
#include "support/text/text.hpp"

namespace retinasc::cli {
namespace {

void add_plugins(CLI::App* command, std::vector<std::string>& plugins) {
  command->add_option("--plugin", plugins, "Load a library of further stages; may be repeated")
      ->type_name("LIBRARY")
      ->allow_extra_args(false);
}

CLI::App* add_pipeline_command(CLI::App& app, const char* name, const char* summary, PipelineArguments& arguments) {
  CLI::App* command = app.add_subcommand(name, summary);
  command->add_option("FILE", arguments.file, "The pipeline")->required();
  command->add_option("--set", arguments.overrides, "Change a value, as in calcium.kappa=30 or simulation.timing=event")
      ->type_name("PATH=VALUE")
      ->allow_extra_args(false);
  add_plugins(command, arguments.plugins);
  command->add_flag("--allow-verilog", arguments.allow_verilog,
                    "Compile and run the Verilog files that the pipeline names");
  return command;
}

void add_outputs(CLI::App* command, PipelineArguments& arguments, const std::string& what) {
  const std::string extensions = join(extensions_written_by(command->get_name()));
  command->add_option("-o,--output", arguments.outputs, "Write " + what + " (" + extensions + "); may be repeated")
      ->type_name("OUT")
      ->allow_extra_args(false);
}

void add_bode(CLI::App& app, BodeArguments& arguments) {
  CLI::App* bode = add_pipeline_command(app, "bode", "Give the gain and phase between two ports", arguments);
  bode->add_option("--from", arguments.from, "The input or output to drive")->type_name("PORT")->required();
  bode->add_option("--to", arguments.to, "The output to observe")->type_name("PORT")->required();
  bode->add_option("--lowest", arguments.lowest, "The first frequency, as in 0.1, 100mHz or '2 rad/s'")->type_name("F");
  bode->add_option("--highest", arguments.highest, "The last; by default the two cover the dynamics")->type_name("F");
  bode->add_option("--points", arguments.points, "How many frequencies; by default 20 a decade")->type_name("N");
  add_outputs(bode, arguments, "the response");
  bode->footer("With no -o, a pipe gets CSV, and a terminal gets a short table.");
  bode->callback([&] { cli::bode(arguments); });
}

void add_design(CLI::App& app, DesignArguments& arguments) {
  CLI::App* design =
      add_pipeline_command(app, "design", "Build the optimal bipolar filter for a photoreceptor", arguments);
  const auto add = [&](const char* name, auto& value, const char* type, const char* help) {
    return design->add_option(name, value, help)->type_name(type);
  };
  CLI::Option* file =
      design->get_option("FILE")->required(false)->description("A pipeline with a flash and a noisy cell");
  design->get_option("--set")->needs(file);
  add("--flash", arguments.flash, "MODULE", "Its flash; by default light")->needs(file);
  add("--port", arguments.port, "PORT", "Its cell's response; by default the one that it records")->needs(file);
  add("--trials", arguments.trials, "N", "How many seeds to run; by default 100")->needs(file);
  CLI::Option* singles =
      add("--singles", arguments.singles, "CSV", "Responses to one photon, one trial a row or a column");
  for (CLI::Option* option :
       {add("--failures", arguments.failures, "CSV", "Trials with no photon"),
        add("--rate", arguments.rate, "F", "Their sampling rate, as in 100 or 2kHz"),
        add("--flash-time", arguments.flash_time, "T", "From a trial's first sample to the flash")})
    singles->needs(option->needs(singles));
  add("--spectra", arguments.spectra, "CSV", "A table of frequency, |I0| and noise")
      ->excludes(file, singles->excludes(file));
  add("--decimal", arguments.decimal, "SIGN", "'.' or ',', where the tables leave it open")->excludes(file);
  add("--noise-floor", arguments.noise_floor, "S", "White noise to add, in pA^2/Hz; recordings need it");
  add("--dark-rate", arguments.dark_rate, "R", "Spontaneous events to add, in 1/s; by default 0");
  add_outputs(design, arguments, "the filter or a report");
  design->footer("Give a pipeline FILE, or --singles and --failures, or --spectra.");
  design->callback([&] { cli::design(arguments); });
}

/// The options that come once for each recording. They are taken as they are read, since their order matters.
void add_recordings(CLI::App* fit, std::vector<FitArguments::Data>& recordings) {
  using Data = FitArguments::Data;
  const auto add_file = [&](const std::string& file) {
    if (recordings.empty() || !recordings.back().file.empty()) recordings.emplace_back();
    recordings.back().file = file;
  };
  fit->add_option_function<std::string>("--data", add_file, "A recording; may be repeated")
      ->type_name("TABLE")
      ->trigger_on_parse()
      ->required();
  const auto add_list = [&](const char* name, std::vector<std::string> Data::*list, const char* form,
                            const char* help) {
    const auto add = [&recordings, list](const std::string& text) {
      if (recordings.empty()) recordings.emplace_back();
      (recordings.back().*list).push_back(text);
    };
    fit->add_option_function<std::string>(name, add, help)->type_name(form)->trigger_on_parse();
  };
  add_list("--match", &Data::matches, "PORT=COLUMN", "An output, and the column that it should follow");
  add_list("--with", &Data::overrides, "PATH=VALUE", "Change a value for one recording");
  add_list("--table", &Data::table, "SETTING=VALUE", "Its time_column, time_unit, rate or decimal");
  add_list("--window", &Data::windows, "FROM:TO", "Use only its rows at these times, as in 0:12ms");
}

void add_fit(CLI::App& app, FitArguments& arguments) {
  CLI::App* fit = add_pipeline_command(app, "fit", "Fit a pipeline's parameters to recordings", arguments);
  add_recordings(fit, arguments.recordings);
  fit->add_option("--free", arguments.free, "The values to fit, as in cell.eta,cell.phi=5:50")
      ->type_name("PATH[=LOWEST:HIGHEST],...")
      ->delimiter(',')
      ->allow_extra_args(false);
  fit->add_flag("--offset", arguments.offset, "Also fit a baseline for each matched column");
  fit->add_option("--hold-out", arguments.held_out, "Times to score and not fit, as in 4.5:9; may be repeated")
      ->type_name("FROM:TO")
      ->allow_extra_args(false);
  fit->add_option("--iterations", arguments.iterations, "The most to take; by default 100")->type_name("N");
  fit->add_option("--starts", arguments.starts, "How many searches, from values spread over the bounds; by default 1")
      ->type_name("N");
  add_outputs(fit, arguments, "the fitted pipeline or a report");
  fit->footer("--match, --with, --table and --window belong to the --data before them.");
  fit->callback([&] { cli::fit(arguments); });
}

void add_sweep(CLI::App& app, SweepArguments& arguments) {
  CLI::App* sweep = add_pipeline_command(app, "sweep", "Run a pipeline over a grid of values and seeds", arguments);
  sweep->add_option("--vary", arguments.axes, "Values such as 20,30,40, log:1:1e5:20 or lin:0:1:5; may be repeated")
      ->type_name("PATH=VALUES")
      ->allow_extra_args(false);
  sweep->add_option("--trials", arguments.trials, "How many seeds at each point; by default 1")->type_name("N");
  sweep->add_option("--threshold", arguments.thresholds, "Count the trials whose peak is at least this large")
      ->type_name("[PORT=]VALUE")
      ->allow_extra_args(false);
  sweep
      ->add_option("--spike-window", arguments.spike_window,
                   "Count spikes in these times, and latencies from the first")
      ->type_name("FROM:TO");
  sweep->add_option("--workers,--threads", arguments.workers, "How many processes; by default one for each core")
      ->type_name("N");
  add_outputs(sweep, arguments, "the results");
  sweep->footer("With no -o, CSV goes to stdout. With one, the same command resumes a sweep that was stopped.");
  sweep->callback([&] { cli::sweep(arguments); });
}

void add_hw(CLI::App& app, HwArguments& arguments) {
  CLI::App* hw = add_pipeline_command(app, "hw", "Make fixed-point Verilog, and report its error and area", arguments);
  hw->add_option("-o,--output", arguments.folder, "The folder to write")->type_name("DIR")->required();
  hw->add_option("--max-error", arguments.max_error, "A share of each output's range; by default 0.01, or 1%")
      ->type_name("E");
  hw->add_option("--cells", arguments.cells, "How many share the datapath; by default 1")->type_name("N");
  hw->add_option("--headroom", arguments.headroom, "A factor on each signal's range; by default 1.5")->type_name("H");
  hw->add_option("--synthesis", arguments.synthesis, "By default full; quick gives only the 7-series area")
      ->type_name("full|quick|none");
  hw->footer("The pipeline's sources are the stimulus, and its recorded ports are the outputs.");
  hw->callback([&] { cli::hw(arguments); });
}

void add_calibrate(CLI::App& app, CalibrateArguments& arguments) {
  CLI::App* calibrate = app.add_subcommand("calibrate", "Give the R*/s of each receptor in a measured light");
  const auto add = [&](const std::string& option, const char* name, std::string help) {
    const auto take = [&arguments, name](const std::string& value) { arguments.settings.emplace_back(name, value); };
    help[0] = static_cast<char>(std::toupper(help[0]));
    return calibrate->add_option_function<std::string>(option, take, help)->type_name("");
  };
  add("LIGHT", "light", "As in 100td, '50 cd/m^2', 2nW or '1e4 photons/um^2/s'; or a flash, as in '3 scot td s'");
  add("--species", "species", "One of macaque, mouse and human; by default all")->type_name("NAME");
  for (const auto settings : {settings_of_light(), settings_of_receptor()})
    for (const LightSetting& setting : settings)
      add(option_named(setting.name), setting.name, setting.meaning)->type_name("VALUE");
  calibrate->add_flag("--yaml", arguments.yaml, "Print only the pipeline that does the same");
  calibrate->footer("Example: retinasc calibrate 1nW --spot 500um --wavelength 500nm --species mouse");
  calibrate->callback([&] { cli::calibrate(arguments); });
}

void add_export(CLI::App& app, PipelineArguments& arguments) {
  CLI::App* command = add_pipeline_command(app, "export", "Write a pipeline as one SBML model", arguments);
  add_outputs(command, arguments, "the model");
  command->footer("With no -o, it goes to stdout. The pipeline must be of single cells, and have no noise.");
  command->callback([&] { cli::export_model(arguments); });
}

void add_run_check_and_graph(CLI::App& app, PipelineArguments& arguments) {
  CLI::App* run = add_pipeline_command(app, "run", "Run a pipeline", arguments);
  add_outputs(run, arguments, "the recording");
  const auto set_threads = [&](const std::string& count) {
    arguments.overrides.push_back("simulation.threads=" + count);
  };
  run->add_option_function<std::string>("--threads", set_threads,
                                        "How many work on a mosaic; by default one for each core")
      ->type_name("N");
  run->footer("With no -o, a pipe gets CSV, and a terminal gets small plots.");
  run->callback([&] { cli::run(arguments); });

  add_pipeline_command(app, "check", "Check a pipeline without running it", arguments)->callback([&] {
    cli::check(arguments);
  });

  CLI::App* graph = add_pipeline_command(app, "graph", "Draw a pipeline's wiring", arguments);
  add_outputs(graph, arguments, "the diagram");
  graph->footer("With no -o, a pipe gets Graphviz's dot, and a terminal gets text.");
  graph->callback([&] { cli::graph(arguments); });
}

/// The commands that tell of stage types.
void add_list_describe_and_schema(CLI::App& app, TypeArguments& arguments) {
  CLI::App* list = app.add_subcommand("list", "List the stage types");
  list->add_flag("--markdown", arguments.markdown, "Describe every type, as the manual does");
  list->add_flag("--formats", arguments.formats, "List the file formats instead");
  list->callback([&] {
    arguments.formats ? cli::list_formats(arguments.markdown) : cli::list(arguments.markdown, arguments.plugins);
  });

  CLI::App* describe = app.add_subcommand("describe", "Show a stage's ports, parameters, equations and source");
  describe->add_option("TYPE", arguments.type, "A stage type, a packaged cell or a pipeline file")->required();
  describe->callback([&] { cli::describe(arguments.type, arguments.plugins); });

  CLI::App* schema = app.add_subcommand("schema", "Print the JSON Schema of pipeline files, for editors");
  schema->callback([&] { cli::schema(arguments.plugins); });
  for (CLI::App* command : {list, describe, schema}) add_plugins(command, arguments.plugins);
}

void refuse_unknown_command(const CLI::App& app, const std::string& word) {
  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (!word.starts_with('-') && std::find(commands.begin(), commands.end(), word) == commands.end())
    throw InputError{"unknown command '" + word + "'" + suggestion(word, commands)};
}

struct AllArguments {
  PipelineArguments pipeline;
  BodeArguments bode;
  DesignArguments design;
  FitArguments fit;
  SweepArguments sweep;
  HwArguments hw;
  CalibrateArguments calibrate;
  TypeArguments types;
};

}  // namespace

bool run_command_line(int argc, char** argv) {
  CLI::App app{"Retinal signal pipelines as SystemC modules.", "retinasc"};
  app.set_version_flag("--version", std::string{"retinasc "} + version());
  app.footer("Exit codes: 0 done, 1 the run failed, 2 bad input.");
  app.require_subcommand(1);
  AllArguments arguments;
  add_run_check_and_graph(app, arguments.pipeline);
  add_bode(app, arguments.bode);
  add_design(app, arguments.design);
  add_fit(app, arguments.fit);
  add_sweep(app, arguments.sweep);
  add_hw(app, arguments.hw);
  add_calibrate(app, arguments.calibrate);
  add_export(app, arguments.pipeline);
  add_list_describe_and_schema(app, arguments.types);

  if (argc == 1) {
    std::cerr << app.help();
    return false;
  }
  refuse_unknown_command(app, argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    std::ostringstream help;
    if (app.exit(error, help) != 0) return false;
    print(help.str());
  }
  return true;
}

}  // namespace retinasc::cli
