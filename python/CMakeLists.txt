include(${PROJECT_SOURCE_DIR}/cmake/PythonChecks.cmake)

pybind11_add_module(twdp_python NO_EXTRAS OPT_SIZE
    twdp/bindings/arguments.cc
    twdp/bindings/fader.cc
    twdp/bindings/module.cc
    twdp/bindings/multipath.cc)
target_link_libraries(twdp_python PRIVATE gnuradio-twdp twdp-engine)
target_compile_definitions(twdp_python PRIVATE TWDP_VERSION="${PROJECT_VERSION}")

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
set(LAUNCHER_PYTHON ${PYTHON_EXECUTABLE})
set(LAUNCHER_PACKAGES ../python)
configure_file(launcher.py.in ${PROJECT_BINARY_DIR}/bin/twdp @ONLY)

if(SKBUILD)
    set(package_dir gnuradio/twdp)
    set(command_dir ${SKBUILD_SCRIPTS_DIR})
    set(LAUNCHER_PYTHON python) # pip writes its own interpreter here
    set(LAUNCHER_PACKAGES "")
else()
    get_filename_component(packages ${GR_PYTHON_DIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
    set(package_dir ${GR_PYTHON_DIR}/gnuradio/twdp)
    set(command_dir ${CMAKE_INSTALL_BINDIR})
    # Relative paths, so that the prefix can move and nobody needs ldconfig.
    file(RELATIVE_PATH LAUNCHER_PACKAGES ${CMAKE_INSTALL_FULL_BINDIR} ${packages})
    file(RELATIVE_PATH library_dir ${packages}/gnuradio/twdp ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(twdp_python PROPERTIES INSTALL_RPATH $ORIGIN/${library_dir})
endif()
configure_file(launcher.py.in installed/twdp @ONLY)

install(TARGETS twdp_python DESTINATION ${package_dir})
install(DIRECTORY twdp/ ${PROJECT_SOURCE_DIR}/grc DESTINATION ${package_dir}
        PATTERN __pycache__ EXCLUDE PATTERN bindings EXCLUDE PATTERN qa EXCLUDE)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/twdp DESTINATION ${command_dir})

if(BUILD_TESTING)
    set(TWDP_TEST_PYTHON ${PYTHON_EXECUTABLE} CACHE FILEPATH "The Python that runs pytest")
    add_test(NAME qa_python COMMAND ${TWDP_TEST_PYTHON} -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/twdp/qa)
    set_tests_properties(qa_python PROPERTIES
        ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};OPENBLAS_NUM_THREADS=1")
endif()
