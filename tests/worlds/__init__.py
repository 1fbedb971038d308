"""Each module here adds one app's records to the world, in its `extend(world)`."""
