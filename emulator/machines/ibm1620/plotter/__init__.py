"""The 1627 plotter, and the three subroutines through which FORTRAN drove it."""
