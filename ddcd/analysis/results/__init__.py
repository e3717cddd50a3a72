"""What an analysis returns, read from the kernel's arrays."""
