# A sample of those under 250 places, three of each type.
sources:
  - pessoa/X101-FSMFD
  - pessoa/X106-FSMD
  - pessoa/X110-HD
  - pessoa/X115-HVRP
  - pessoa/X120-FSMF
  - pessoa/X148-HVRP
  - pessoa/X153-FSMFD
  - pessoa/X157-HD
  - pessoa/X162-FSMD
  - pessoa/X167-FSMF
  - pessoa/X200-HD
  - pessoa/X204-FSMD
  - pessoa/X209-FSMFD
  - pessoa/X214-HVRP
  - pessoa/X237-FSMF
