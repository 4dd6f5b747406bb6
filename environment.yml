# GNU Radio and everything that builds, runs and tests gr-twdp. See docs/install.md.
name: twdp
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gnuradio-core >=3.10.12,<3.11
  - gnuradio-grc
  - gnuradio-qtgui
  - qwt =6.3.0=*_0 # later builds are for Qt 6, with which the plots of gnuradio-qtgui abort
  - gnuradio-uhd
  - gnuradio-zeromq
  - numpy >=2
  - scipy
  - matplotlib-base
  - tqdm
  # Building
  - c-compiler
  - cxx-compiler
  - cmake
  - make
  - pkg-config
  - libboost-devel
  - libhwy
  - pybind11
  - pip
  # Testing
  - pytest
  - pytest-xdist
  - hypothesis
  - mpmath
  - h5py
  - pysoundfile
  - distributed
  - libcodec2
  - pyzmq
  - pip:
      - sigmf
      - scikit-rf
      - skyfield
      - ephem
