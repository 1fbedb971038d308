"""What would make a mission pass, or a design score higher."""
