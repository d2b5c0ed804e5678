"""The definitions: immutable values, their notation, their statistics and the bijections."""
