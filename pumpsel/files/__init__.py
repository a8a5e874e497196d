"""Reading and writing users' files: pump curves and flow logs."""
