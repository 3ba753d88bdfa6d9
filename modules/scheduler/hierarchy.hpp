#pragma once

#include <limits>
#include <string>
#include <systemc>
#include <typeinfo>
#include <vector>

namespace retinasc {

/// A dynamic_cast that remembers its answer for each class. Those of SystemC have so many bases that it is slow.
template <class Type>
Type* object_as(sc_core::sc_object& object) {
  thread_local std::vector<std::pair<const std::type_info*, bool>> answers;
  const std::type_info* own = &typeid(object);
  for (const auto& [type, fits] : answers)
    if (type == own) return fits ? static_cast<Type*>(&object) : nullptr;
  auto* typed = dynamic_cast<Type*>(&object);
  answers.emplace_back(own, typed != nullptr);
  return typed;
}

template <class Type>
void collect_objects(const std::vector<sc_core::sc_object*>& objects, std::size_t most, std::vector<Type*>& found) {
  for (sc_core::sc_object* object : objects) {
    if (found.size() == most) return;
    if (auto* typed = object_as<Type>(*object)) found.push_back(typed);
    collect_objects(object->get_child_objects(), most, found);
  }
}

/// The simulation's objects of a type, in the order in which they were made.
template <class Type>
std::vector<Type*> objects_of_type(std::size_t most = std::numeric_limits<std::size_t>::max()) {
  std::vector<Type*> found;
  collect_objects(sc_core::sc_get_top_level_objects(), most, found);
  return found;
}

/// `name`, marked with `$` if an object in the module under construction already has it.
inline std::string free_name(std::string name) {
  const sc_core::sc_object* parent = sc_core::sc_get_current_object();
  const std::string prefix = parent != nullptr ? std::string{parent->name()} + '.' : "";
  while (sc_core::sc_find_object((prefix + name).c_str()) != nullptr) name += '$';
  return name;
}

}  // namespace retinasc
