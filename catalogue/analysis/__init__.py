"""Polynomials, checks of the paper and of the file, graphs, and the statistic finder."""
