"""What any machine needs while it runs: storage, frames, FORMATs and devices."""
