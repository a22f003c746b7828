"""The description of a device, and the files that it is read from."""
