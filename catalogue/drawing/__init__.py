"""One geometry for each object, and SVG, TikZ and text written from it."""
