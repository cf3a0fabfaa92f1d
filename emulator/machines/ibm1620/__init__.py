"""The IBM 1620, with FORTRAN II-D under Monitor I."""
