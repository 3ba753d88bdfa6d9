#pragma once

#include <memory>

#include "engine/batch/batch_program.hpp"

namespace retinasc {

/// Holds the variables of a BatchProgram for some lanes, and runs its blocks on them. The program must outlive it.
class BatchKernel {
 public:
  BatchKernel() = default;
  BatchKernel(const BatchKernel&) = delete;
  BatchKernel& operator=(const BatchKernel&) = delete;
  virtual ~BatchKernel() = default;

  virtual std::size_t lanes() const = 0;
  /// The values of a variable, by lane. They stay in that place.
  virtual double* values(Node variable) = 0;
  virtual void run(std::size_t block) = 0;
};

std::unique_ptr<BatchKernel> interpreted_batch_kernel(const BatchProgram& program);

/// Throws RunError, saying why, if it cannot be compiled.
std::unique_ptr<BatchKernel> compiled_batch_kernel(const BatchProgram& program);

}  // namespace retinasc
