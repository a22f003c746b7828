"""The site: the manual, and the reference that is generated from the catalogue."""

from rfsym import __version__

project = "rfsym"
release = version = __version__

extensions = ["myst_parser", "rfsym.sphinx", "rfsym.sphinx.reference"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
smartquotes = False  # a flag such as --rules keeps its hyphens

html_theme = "furo"
html_title = f"rfsym {__version__}"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_copy_source = False
html_show_copyright = False
