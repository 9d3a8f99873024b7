title: Reinforcing concrete plates
author: the plate-calcs developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", .venv, _build, build, "**.ipynb_checkpoints"]

execute:
  execute_notebooks: force
  timeout: 600
  stderr_output: error

bibtex_bibfiles: [book/references.bib]

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

latex:
  use_jupyterbook_latex: false  # the book is HTML only, and this would forbid the parallel build

launch_buttons:
  binderhub_url: ""

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx_exercise
  local_extensions:
    book_build: book/_ext
    downloads: book/_ext
    equation_tags: book/_ext
  config:
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_theme_options:
      navbar_persistent: []
    autodoc_default_options: {members: true, inherited-members: "BaseException,object"}
    autodoc_typehints: none
    autodoc_preserve_defaults: true
    default_role: literal
    napoleon_attr_annotations: false
    napoleon_use_ivar: true
    toc_object_entries: false
    bibtex_reference_style: author_year
    myst_heading_anchors: 3
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    nb_execution_show_tb: true
    # The built pages have no kernel, so they show each slider's stored frames instead.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
