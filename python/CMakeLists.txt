include(${PROJECT_SOURCE_DIR}/cmake/Python.cmake)

# What both extensions hold. They share no bound type, so each has an engine of its own.
file(GLOB shared_sources CONFIGURE_DEPENDS bindings/*.cc)
add_library(twdp-bindings OBJECT ${shared_sources})
target_include_directories(twdp-bindings PUBLIC bindings)
target_compile_definitions(twdp-bindings PUBLIC ${GNURADIO_PYBIND_DEFINITIONS})
target_link_libraries(twdp-bindings PUBLIC twdp-engine pybind11::module pybind11::opt_size)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    target_link_options(twdp-bindings PUBLIC LINKER:--wrap=__cxa_atexit) # see keep_statics.cc
endif()

if(SKBUILD)
    set(packages_dir .)
else()
    set(packages_dir ${GR_PYTHON_DIR})
endif()
add_custom_target(twdp_python)

# Builds and installs the package in `folder`, with an extension from the sources in `bindings`.
# The build tree holds it as links to the sources, for PYTHONPATH=build/python.
function(add_package folder extension bindings)
    file(GLOB sources CONFIGURE_DEPENDS ${bindings}/*.cc)
    pybind11_add_module(${extension} NO_EXTRAS OPT_SIZE ${sources})
    target_link_libraries(${extension} PRIVATE twdp-bindings)
    add_dependencies(twdp_python ${extension})

    set(staged ${CMAKE_CURRENT_BINARY_DIR}/${folder})
    set_target_properties(${extension} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${staged})
    file(MAKE_DIRECTORY ${staged})
    file(GLOB entries CONFIGURE_DEPENDS ${folder}/*)
    list(FILTER entries EXCLUDE REGEX /__pycache__$)
    foreach(entry IN LISTS entries ARGN)
        get_filename_component(name ${entry} NAME)
        file(CREATE_LINK ${entry} ${staged}/${name} SYMBOLIC)
    endforeach()

    install(TARGETS ${extension} DESTINATION ${packages_dir}/${folder})
    install(DIRECTORY ${folder}/ ${ARGN} DESTINATION ${packages_dir}/${folder}
            PATTERN __pycache__ EXCLUDE)
endfunction()

add_package(twdp _engine bindings/engine)
set_source_files_properties(bindings/engine/module.cc PROPERTIES
    COMPILE_DEFINITIONS TWDP_VERSION="${PROJECT_VERSION}")

if(TWDP_BLOCKS)
    add_package(gnuradio/twdp _native bindings/blocks ${PROJECT_SOURCE_DIR}/grc)
    target_link_libraries(_native PRIVATE twdp-blocks)
    # GNU Radio's own __init__.py puts its folder first, and with it any copy that is installed there.
    file(CONFIGURE OUTPUT gnuradio/__init__.py
         CONTENT "from pkgutil import extend_path\n\n__path__ = extend_path(__path__, __name__)\n")
endif()

set(LAUNCHER_PYTHON ${Python_EXECUTABLE})
set(LAUNCHER_PACKAGES ../python)
configure_file(launcher.py.in ${PROJECT_BINARY_DIR}/bin/twdp @ONLY)
if(NOT SKBUILD)
    # Relative, so that the prefix can move.
    get_filename_component(packages ${GR_PYTHON_DIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
    file(RELATIVE_PATH LAUNCHER_PACKAGES ${CMAKE_INSTALL_FULL_BINDIR} ${packages})
    configure_file(launcher.py.in installed/twdp @ONLY)
    install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/twdp TYPE BIN)
elseif(TWDP_BLOCKS)
    # Where Companion looks, if pip installs into GNU Radio's own environment.
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/grc/ DESTINATION ${SKBUILD_DATA_DIR}/share/gnuradio/grc/blocks)
endif()

if(BUILD_TESTING AND TWDP_BLOCKS)
    set(TWDP_TEST_PYTHON ${Python_EXECUTABLE} CACHE FILEPATH "The Python that runs pytest")
    add_test(NAME qa_python COMMAND ${TWDP_TEST_PYTHON} -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/qa)
    set_tests_properties(qa_python PROPERTIES
        ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};OPENBLAS_NUM_THREADS=1")
endif()
