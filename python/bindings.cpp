#include "python/bindings.hpp"

#include <omp.h>

#include <chrono>
#include <retinasc/engine/version.hpp>

namespace retinasc::python {

Parameter parameter_of(const Setting& setting) {
  const auto& [name, value, file] = setting;
  return {name, value, place_in(file), place_in(file)};
}

Parameters parameters_of(const std::vector<Setting>& settings) {
  Parameters parameters;
  for (const Setting& setting : settings) parameters.push_back(parameter_of(setting));
  return parameters;
}

py::str text_of(std::string_view message) {
  return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "surrogateescape"));
}

py::list texts_of(const std::vector<std::string>& messages) {
  py::list texts;
  for (const std::string& message : messages) texts.append(text_of(message));
  return texts;
}

Array array_of(std::vector<double> values, std::vector<std::size_t> shape) {
  if (shape.empty()) shape.push_back(values.size());
  auto* kept = new std::vector<double>{std::move(values)};
  const py::capsule owner{kept, [](void* pointer) { delete static_cast<std::vector<double>*>(pointer); }};
  return Array{shape, kept->data(), owner};
}

Pipeline::Progress polling(py::handle check) {
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds interval{20};
  return [check, due = Clock::now() + interval](double /*done*/) mutable {
    if (Clock::now() < due) return;
    const py::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set{};
    check();
    due = Clock::now() + interval;
  };
}

namespace {

void raise_as(const char* kind, const Error& error) {
  PyErr_SetObject(py::module_::import("retinasc._errors").attr(kind).ptr(), text_of(error.what()).ptr());
}

void translate_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const Error& error) {
    raise_as("RunError", error);
  }
}

}  // namespace
}  // namespace retinasc::python

PYBIND11_MODULE(_native, module) {
  using namespace retinasc::python;
  py::register_local_exception_translator(translate_error);
  module.attr("version") = retinasc::version();
  module.def("end_idle_threads", [] { omp_pause_resource_all(omp_pause_soft); });
  bind_pipeline(module);
  bind_reports(module);
  bind_sweep(module);
}
