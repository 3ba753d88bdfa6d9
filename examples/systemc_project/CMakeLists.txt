cmake_minimum_required(VERSION 3.25)
project(dim_room LANGUAGES CXX)

find_package(retinasc 0.1 REQUIRED)

add_executable(dim_room main.cpp)
target_link_libraries(dim_room PRIVATE retinasc::retinasc)
