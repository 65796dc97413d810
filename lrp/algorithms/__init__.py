"""One module for each method, and the frame that they run in."""
