# A sample of the ten, with 3,000 to 30,000 customers: three with short routes and three with long.
sources:
  - xxl/Antwerp1
  - xxl/Antwerp2
  - xxl/Brussels1
  - xxl/Flanders2
  - xxl/Ghent2
  - xxl/Leuven1
