#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace retinasc {

/// Where a user wrote something. Lines and columns count from 1; 0 means unknown.
struct Place {
  std::string file;
  int line = 0;
  int column = 0;

  // For the library's own use.
  /// The place that lies `columns` further along the line.
  Place after(std::size_t columns) const { return {file, line, column + static_cast<int>(columns)}; }
  /// `rod.yaml:12:31: message`, leaving out what is unknown.
  std::string prefix(const std::string& message) const;
};

/// The base of all that the library throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Bad input, found before anything ran. The program exits with 2.
class InputError : public Error {
 public:
  using Error::Error;
  InputError(const Place& place, const std::string& message) : Error{place.prefix(message)} {}
};

/// A run that could not go on. The program exits with 1.
class RunError : public Error {
 public:
  using Error::Error;
};

/// Receives each warning, as one line of text.
using WarningHandler = std::function<void(const std::string&)>;

}  // namespace retinasc
