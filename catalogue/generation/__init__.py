"""The same growth on arrays, a batch per growth prefix. Nothing here reads or writes."""
