# The manual as a site that needs no network. Build it with scripts/build-docs.
site_name: gr-twdp
site_description: A fading channel emulator for GNU Radio and Python
site_dir: build/site
strict: true
use_directory_urls: false

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]

extra_css: [site.css]
hooks: [scripts/site_hooks.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            docstring_section_style: list
            extensions: [griffe_inherited_docstrings]
            preload_modules: [twdp]
            heading_level: 3
            inherited_members: true
            filters: ["!^_", "^__call__$", "!^spelled$"]
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 4

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - install.md
  - examples.md
  - Tutorials:
      - tutorials/companion.md
      - tutorials/python.md
      - tutorials/recording.md
  - Guides:
      - guides/radios.md
      - guides/packets.md
      - guides/training-data.md
      - guides/satellites.md
      - guides/ray-tracers.md
      - guides/measurements.md
      - guides/moving-over.md
  - Channels:
      - model.md
      - profiles.md
  - Reference:
      - reference/python.md
      - reference/motion.md
      - reference/blocks.md
      - reference/theory.md
      - reference/fit.md
      - reference/commands.md
      - reference/recordings.md
      - reference/path-tables.md
      - reference/channel-files.md
  - The project:
      - validation.md
      - performance.md
      - architecture.md
      - changelog.md
