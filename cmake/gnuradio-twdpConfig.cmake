include(CMakeFindDependencyMacro)

# GNU Radio's own package file runs checks that need the C compiler.
enable_language(C)
find_dependency(Gnuradio 3.10)

include("${CMAKE_CURRENT_LIST_DIR}/gnuradio-twdpTargets.cmake")
