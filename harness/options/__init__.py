"""The command-line options that several chipline commands share."""
