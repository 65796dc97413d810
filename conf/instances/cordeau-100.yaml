# Those of up to 100 customers.
sources: ["cordeau/p0[1-7]", "cordeau/p1[2-4]", "cordeau/pr0[127]"]
