"""One module for each file format, and the decoding that they share."""
