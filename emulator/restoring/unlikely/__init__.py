"""What compiles, but is more likely to be a misreading than to have been written."""
