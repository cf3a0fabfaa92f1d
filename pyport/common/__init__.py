"""What several rooms share. None of it imports a room but `errors`, nor NumPy."""
