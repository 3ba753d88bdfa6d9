#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <retinasc/pipeline/pipeline.hpp>

// What the parts of the extension share. retinasc/_native.pyi describes it from the other side.
//
// The GIL is released around all work of the library. A run takes it back now and then while it holds the kernel's
// mutex, so nothing may wait for that mutex while holding the GIL.

namespace retinasc::python {

namespace py = pybind11;

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;
/// A name, a value, and the file in which they count as written.
using Setting = std::tuple<std::string, std::string, std::string>;

/// Paths written at this place are relative to the folder of `file`.
inline Place place_in(const std::string& file) { return {file, 1}; }
Parameter parameter_of(const Setting& setting);
Parameters parameters_of(const std::vector<Setting>& settings);

/// A message may quote bytes that are not UTF-8.
py::str text_of(std::string_view message);
py::list texts_of(const std::vector<std::string>& messages);

inline std::span<const double> span_of(const Array& array) {
  return {array.data(), static_cast<std::size_t>(array.size())};
}
/// Takes the values over, with no copy. The default shape has one axis.
Array array_of(std::vector<double> values, std::vector<std::size_t> shape = {});

/// Runs Python's signal handlers and then `check`, up to 50 times a second. Either may raise to stop the work.
Pipeline::Progress polling(py::handle check);

template <class Work>
auto without_gil(const Work& work) {
  const py::gil_scoped_release released;
  return work();
}

void bind_pipeline(py::module_& module);
void bind_reports(py::module_& module);
void bind_sweep(py::module_& module);

}  // namespace retinasc::python
