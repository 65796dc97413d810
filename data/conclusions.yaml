# The papers' conclusions, in our words, and the runs that test each. docs/results.md has the method.
# `than` is another variant of those runs. `rival` is a method of data/competitors.csv, in whose
# `table` the paper's own method is `printed_as`.
LRPH paper:
  - says: GSA is cheaper than GVNS
    runs: [lrph-table-2, lrph-table-3, lrph-table-4, lrph-table-5]
    better: gsa
    than: gvns
  - says: GSA is cheaper than pGTS
    runs: [lrph-table-2, lrph-table-3, lrph-table-4, lrph-table-5]
    better: gsa
    than: pgts
  - says: The sparse graph makes GSA cheaper
    runs: [lrph-study-granularity]
    better: gsa
    than: gsa complete
  - says: The sparse graph makes GSA faster
    runs: [lrph-study-granularity]
    better: gsa
    than: gsa complete
    in: time
  - says: The sparse graph makes GVNS cheaper
    runs: [lrph-study-granularity]
    better: gvns
    than: gvns complete
  - says: The sparse graph makes GVNS faster
    runs: [lrph-study-granularity]
    better: gvns
    than: gvns complete
    in: time
  - says: The sparse graph makes pGTS cheaper
    runs: [lrph-study-granularity]
    better: pgts
    than: pgts complete
  - says: The sparse graph makes pGTS faster
    runs: [lrph-study-granularity]
    better: pgts
    than: pgts complete
    in: time
Thesis, chapter 2:
  - says: Splitting improves the start
    runs: [thesis-study-ingredients]
    better: with splitting
    than: initial hybrid
  - says: The tabu search improves on it
    runs: [thesis-study-ingredients]
    better: hgts
    than: with splitting
  - says: The second diversification helps
    runs: [thesis-study-ingredients]
    better: hgts
    than: no second diversification
  - says: The third diversification helps
    runs: [thesis-study-ingredients]
    better: hgts
    than: no third diversification
  - says: The perturbation helps
    runs: [thesis-study-ingredients]
    better: hgts
    than: no perturbation
  - says: 2-Phase HGTS is cheaper than GRASP
    runs: [thesis-study-ingredients]
    better: hgts
    rival: GRASP
    table: thesis-2.2
    printed_as: 2-Phase HGTS
  - says: 2-Phase HGTS is cheaper than MA|PM
    runs: [thesis-study-ingredients]
    better: hgts
    rival: MA|PM
    table: thesis-2.2
    printed_as: 2-Phase HGTS
  - says: 2-Phase HGTS is cheaper than LRGTS
    runs: [thesis-study-ingredients]
    better: hgts
    rival: LRGTS
    table: thesis-2.2
    printed_as: 2-Phase HGTS
  - says: 2-Phase HGTS is cheaper than GRASP+ELS
    runs: [thesis-study-ingredients]
    better: hgts
    rival: GRASP+ELS
    table: thesis-2.2
    printed_as: 2-Phase HGTS
  - says: 2-Phase HGTS is cheaper than SALRP
    runs: [thesis-study-ingredients]
    better: hgts
    rival: SALRP
    table: thesis-2.2
    printed_as: 2-Phase HGTS
Thesis, chapter 3:
  - says: GTVNS is cheaper than 2-Phase HGTS
    runs: [thesis-study-methods]
    better: gtvns
    than: hgts
  - says: GTVNS is cheaper than GSA
    runs: [thesis-study-methods]
    better: gtvns
    than: gsa
  - says: 2-Phase HGTS does better from the good start
    runs: [thesis-study-starts]
    better: hgts good
    than: hgts bad
  - says: GTVNS does better from the bad start
    runs: [thesis-study-starts]
    better: gtvns bad
    than: gtvns good
  - says: The sparse graph helps 2-Phase HGTS
    runs: [thesis-study-starts]
    better: hgts good
    than: hgts complete
  - says: The sparse graph helps GTVNS
    runs: [thesis-study-starts]
    better: gtvns bad
    than: gtvns complete
  - says: The sparse graph helps GSA
    runs: [thesis-study-starts]
    better: gsa good
    than: gsa complete
  - says: GTVNS is cheaper than GRASP+ELS
    runs: [thesis-study-methods]
    better: gtvns
    rival: GRASP+ELS
    table: thesis-3.6
    printed_as: GTVNS
  - says: GTVNS is cheaper than SALRP
    runs: [thesis-study-methods]
    better: gtvns
    rival: SALRP
    table: thesis-3.6
    printed_as: GTVNS
  - says: GTVNS is cheaper than MACO (best of 10)
    runs: [thesis-study-methods]
    better: gtvns
    rival: MACO (best of 10)
    table: thesis-3.6
    printed_as: GTVNS
Thesis, chapter 4:
  - says: ELTG is cheaper than CGL97
    runs: [thesis-study-eltg]
    better: eltg
    rival: CGL97
    table: thesis-4.2
    printed_as: ELTG
  - says: ELTG is cheaper than PR07
    runs: [thesis-study-eltg]
    better: eltg
    rival: PR07
    table: thesis-4.2
    printed_as: ELTG
  - says: ELTG is cheaper than CM12
    runs: [thesis-study-eltg]
    better: eltg
    rival: CM12
    table: thesis-4.2
    printed_as: ELTG
GITS paper:
  - says: GITS is cheaper than GRASP
    runs: [gits-study-seeds]
    better: gits
    rival: GRASP
    table: gits-1
    printed_as: GITS
  - says: GITS is cheaper than MA|PM
    runs: [gits-study-seeds]
    better: gits
    rival: MA|PM
    table: gits-1
    printed_as: GITS
  - says: GITS is cheaper than LRGTS
    runs: [gits-study-seeds]
    better: gits
    rival: LRGTS
    table: gits-1
    printed_as: GITS
  - says: GITS is cheaper than GRASP+ELS
    runs: [gits-study-seeds]
    better: gits
    rival: GRASP+ELS
    table: gits-1
    printed_as: GITS
  - says: GITS is cheaper than SALRP
    runs: [gits-study-seeds]
    better: gits
    rival: SALRP
    table: gits-1
    printed_as: GITS
  - says: GITS is cheaper than 2-Phase HGTS
    runs: [gits-study-seeds]
    better: gits
    rival: 2-Phase HGTS
    table: gits-1
    printed_as: GITS
HFVRP paper:
  - says: The search improves on the savings start
    runs: [hfvrp-study-neighbourhoods]
    better: gts-insertion
    than: savings
    sets: [hfvrp-d]
  - says: Insertion is cheaper than double insertion
    runs: [hfvrp-study-neighbourhoods]
    better: gts-insertion
    than: gts-double-insertion
    sets: [hfvrp-d]
  - says: Insertion is cheaper than swap
    runs: [hfvrp-study-neighbourhoods]
    better: gts-insertion
    than: gts-swap
    sets: [hfvrp-d]
  - says: A wide factor of 0.75 is better than 0.5
    runs: [hfvrp-study-neighbourhoods]
    better: gts-insertion
    than: gts-insertion 0.5
    sets: [hfvrp-d]
  - says: A wide factor of 0.75 is better than 2.5
    runs: [hfvrp-study-neighbourhoods]
    better: gts-insertion
    than: gts-insertion 2.5
    sets: [hfvrp-d]
HACO paper:
  - says: The ants help
    runs: [haco-study-ants]
    better: haco
    than: haco without ants
