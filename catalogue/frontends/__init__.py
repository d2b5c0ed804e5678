"""The `Catalogue` facade, the command line and the web plugin."""
