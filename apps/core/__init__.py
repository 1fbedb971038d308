"""What every app builds on. It knows nothing about aircraft or organisations."""
