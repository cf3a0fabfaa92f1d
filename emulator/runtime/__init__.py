"""What a program needs while it runs on any machine: storage, FORMATs and devices."""
