include(${PROJECT_SOURCE_DIR}/cmake/Python.cmake)

pybind11_add_module(twdp_python NO_EXTRAS OPT_SIZE
    bindings/arguments.cc
    bindings/channel.cc
    bindings/description.cc
    bindings/fader.cc
    bindings/module.cc
    bindings/multipath.cc
    bindings/noise.cc
    bindings/wideband.cc)
target_link_libraries(twdp_python PRIVATE twdp-blocks)
target_compile_definitions(twdp_python PRIVATE ${GNURADIO_PYBIND_DEFINITIONS})
set_source_files_properties(bindings/module.cc PROPERTIES
    COMPILE_DEFINITIONS TWDP_VERSION="${PROJECT_VERSION}")

# The build tree holds the package as links to the sources, for PYTHONPATH=build/python.
set(staged ${CMAKE_CURRENT_BINARY_DIR}/gnuradio/twdp)
set_target_properties(twdp_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${staged})
file(MAKE_DIRECTORY ${staged})
file(GLOB entries CONFIGURE_DEPENDS twdp/*)
list(FILTER entries EXCLUDE REGEX "/(__pycache__|bindings|qa)$")
foreach(entry IN LISTS entries ITEMS ${PROJECT_SOURCE_DIR}/grc)
    get_filename_component(name ${entry} NAME)
    file(CREATE_LINK ${entry} ${staged}/${name} SYMBOLIC)
endforeach()
# GNU Radio's own __init__.py puts its folder first, and with it any copy that is installed there.
file(CONFIGURE OUTPUT gnuradio/__init__.py
     CONTENT "from pkgutil import extend_path\n\n__path__ = extend_path(__path__, __name__)\n")
set(LAUNCHER_PYTHON ${Python_EXECUTABLE})
set(LAUNCHER_PACKAGES ../python)
configure_file(launcher.py.in ${PROJECT_BINARY_DIR}/bin/twdp @ONLY)

if(SKBUILD)
    set(package_dir gnuradio/twdp)
    # Where Companion looks, if pip installs into GNU Radio's own environment.
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/grc/ DESTINATION ${SKBUILD_DATA_DIR}/share/gnuradio/grc/blocks)
    set(command_dir ${SKBUILD_SCRIPTS_DIR})
    set(LAUNCHER_PYTHON python) # pip writes its own interpreter here
    set(LAUNCHER_PACKAGES "")
else()
    get_filename_component(packages ${GR_PYTHON_DIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
    set(package_dir ${GR_PYTHON_DIR}/gnuradio/twdp)
    set(command_dir ${CMAKE_INSTALL_BINDIR})
    # Relative, so that the prefix can move.
    file(RELATIVE_PATH LAUNCHER_PACKAGES ${CMAKE_INSTALL_FULL_BINDIR} ${packages})
endif()
configure_file(launcher.py.in installed/twdp @ONLY)

install(TARGETS twdp_python DESTINATION ${package_dir})
install(DIRECTORY twdp/ ${PROJECT_SOURCE_DIR}/grc DESTINATION ${package_dir}
        PATTERN __pycache__ EXCLUDE PATTERN bindings EXCLUDE PATTERN qa EXCLUDE)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/twdp DESTINATION ${command_dir})

if(BUILD_TESTING)
    set(TWDP_TEST_PYTHON ${Python_EXECUTABLE} CACHE FILEPATH "The Python that runs pytest")
    add_test(NAME qa_python COMMAND ${TWDP_TEST_PYTHON} -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/qa)
    set_tests_properties(qa_python PROPERTIES
        ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};OPENBLAS_NUM_THREADS=1")
endif()
