"""The catalogue in a browser: a Datasette plugin, and the server that runs it.

A view is a plain function from a `Visit` to a reply. It reads the file through the storage layer, as the
command line does, so both refuse the same questions in the same words.
"""
