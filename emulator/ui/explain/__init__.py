"""Sets out the arithmetic of an expression, digit by digit."""
