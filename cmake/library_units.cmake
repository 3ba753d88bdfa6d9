# Which sources of the library are compiled together, and how well. A source goes to the first unit that names it. The
# linker keeps the first copy of each inline function, so the best optimised units come first.
file(GLOB in_modules CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/formats/*/module/*.cpp)
set_property(TARGET retinasc PROPERTY RETINASC_TAKEN ${in_modules})

# What works on every step, cell or pixel.
retinasc_add_unit(retinasc inner_loops full
  engine/symbolic/random.cpp engine/symbolic/tape.cpp engine/model/frame.cpp engine/model/waveform.cpp
  engine/steady/anderson.cpp engine/steady/lane_roots.cpp engine/steady/lane_start.cpp engine/steady/spatial_loop.cpp
  engine/numerics/integrator.cpp engine/numerics/ode_system.cpp engine/numerics/rosenbrock.cpp engine/cell/solver.cpp
  engine/numerics/linear_solver.cpp engine/like_cells/batched_simulation.cpp
  engine/cell/spike_log.cpp engine/mosaic/lone_cells.cpp engine/cell/single_cells.cpp engine/cell/trajectory.cpp engine/cell/crossings.cpp
  engine/codegen/lane_interpreter.cpp engine/spatial/*.cpp engine/mosaic/interpreted_kernel.cpp engine/mosaic/response_watch.cpp
  engine/simulation/simulation.cpp engine/batch/lane_loop.cpp pipeline/sources/resample.cpp
  hardware/datapath/bit_true.cpp)

# What works on every sample or row, or on every point of a sweep.
retinasc_add_unit(retinasc engine -O1 support/*.cpp engine/*.cpp)
retinasc_add_unit(retinasc runs -O1
  modules/scheduler/*.cpp modules/stages/*.cpp formats/tables/csv.cpp formats/tables/table.cpp
  formats/tables/table_file.cpp formats/tables/table_number.cpp formats/tables/table_rows.cpp
  formats/frame_shape.cpp formats/npy/npy.cpp formats/npy/npy_element.cpp
  formats/evt/*.cpp formats/npy/event_array.cpp formats/tables/spike_csv.cpp figures/plots/spike_summary.cpp
  figures/movies/mosaic_views.cpp formats/hdf5/hdf5_sink.cpp formats/vcd/*.cpp formats/video/footage_reader.cpp figures/plots/trace*.cpp
  figures/movies/colour_scale.cpp figures/movies/reduced_frame.cpp figures/movies/video_picture.cpp
  pipeline/file/scope.cpp pipeline/sources/coverage.cpp pipeline/sources/frames.cpp pipeline/sources/gaze.cpp pipeline/sources/numbered_frames.cpp
  pipeline/sources/patterns.cpp pipeline/sources/video.cpp pipeline/loader/loader.cpp pipeline/loader/ports.cpp
  pipeline/run/assembly.cpp pipeline/run/pipeline.cpp pipeline/run/recording.cpp studies/design/spectra.cpp
  studies/design/gain_fit.cpp studies/design/rational_filter.cpp studies/sweep/measures.cpp studies/sweep/sweep.cpp
  studies/sweep/lanes.cpp studies/sweep/record.cpp studies/sweep/spike_measures.cpp studies/fit/exact_derivatives.cpp
  hardware/datapath/draft.cpp hardware/search/trial.cpp)

# What works once for each command.
retinasc_add_unit(retinasc loading -O0 models/*.cpp modules/*.cpp formats/*.cpp pipeline/*.cpp library/*.cpp)
retinasc_add_unit(retinasc reports -O0 figures/*.cpp studies/*.cpp hardware/*.cpp)
