find_package(pybind11 REQUIRED)
pybind11_add_module(twdp_python NO_EXTRAS
    twdp/bindings/arguments.cc
    twdp/bindings/fader.cc
    twdp/bindings/module.cc
    twdp/bindings/multipath.cc)
target_link_libraries(twdp_python PRIVATE gnuradio-twdp twdp-engine)
target_compile_definitions(twdp_python PRIVATE TWDP_VERSION="${PROJECT_VERSION}")

# The package as it will be installed, but of links to the sources: PYTHONPATH=build/python.
set(staged ${CMAKE_CURRENT_BINARY_DIR}/gnuradio/twdp)
set_target_properties(twdp_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${staged})
file(MAKE_DIRECTORY ${staged})
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/twdp twdp/*)
list(REMOVE_ITEM entries __pycache__ bindings qa)
foreach(entry IN LISTS entries)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/twdp/${entry} ${staged}/${entry} SYMBOLIC)
endforeach()
