cmake_minimum_required(VERSION 3.16)
project(fit_example LANGUAGES CXX)

find_package(vrbea 0.1 REQUIRED)

add_executable(fit_example fit_example.cpp)
target_link_libraries(fit_example PRIVATE vrbea::vrbea)
