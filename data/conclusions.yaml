# What the papers claim, in our words, and the figures that test it. docs/results/papers.md has the
# method and the verdicts.
#
# A comparison "A < B" claims that A's figures are the lower, and "A = B" that they are the same.
# Each side is SOURCE/METHOD, with wildcards. A source is a table of published.csv or rivals.csv, or
# an experiment. If several methods fit, their mean counts.
#   printed:  the comparison in the paper's own figures for each instance
#   means:    the same in competitors.csv, where only the means of sets can be read
#   ours:     the comparison in our runs, if one can be made
#   measure:  cost (the default), seconds, search_seconds or start_fits
#   only:     the instances that count, if not all
#   limit:    what else the reader must know
#   hangs_on: a choice of ours that decides the result, which is then inconclusive either way
papers:
  lrph:
    claims:
      - says: GSA is cheaper than GVNS
        where: Section 4.2
        printed: lrph-?/gsa < lrph-?/gvns
        ours: lrph-table-[235]/gsa < lrph-table-[235]/gvns
        limit: &own-rules each stops by its own rule, and GSA searches far longer
      - says: GSA is cheaper than pGTS
        where: Section 4.2
        printed: lrph-?/gsa < lrph-?/pgts
        ours: lrph-table-[235]/gsa < lrph-table-[235]/pgts
        limit: *own-rules
      - says: GSA is faster than GVNS
        where: Section 4.2
        measure: seconds
        printed: lrph-?/gsa < lrph-?/gvns
        ours: lrph-study-granularity/gsa < lrph-study-granularity/gvns
        hangs_on: &count GSA's count of iterations, which we borrow from the thesis
        limit: GVNS's printed times are often below the start's, so they may be counted otherwise
      - says: GSA is faster than pGTS
        where: Section 4.2
        measure: seconds
        printed: lrph-?/gsa < lrph-?/pgts
        ours: lrph-study-granularity/gsa < lrph-study-granularity/pgts
        hangs_on: *count
      - says: GSA wins on cost and time together, so it is more efficient than GVNS
        where: Section 4.2
        ours: lrph-study-equal-time/gsa < lrph-study-equal-time/gvns
        limit: &restarted to fill equal time, a search that ends begins again
      - says: GSA wins on cost and time together, so it is more efficient than pGTS
        where: Section 4.2
        ours: lrph-study-equal-time/gsa < lrph-study-equal-time/pgts
        limit: *restarted
      - says: The sparse graph makes GSA more efficient
        where: Section 5
        ours: lrph-study-equal-time/gsa < lrph-study-equal-time/gsa complete
        limit: the cost of drawing a move from the sparse graph is that of our own sampler
      - says: The sparse graph makes GVNS more efficient
        where: Section 5
        ours: lrph-study-equal-time/gvns < lrph-study-equal-time/gvns complete
        limit: *restarted
      - says: The sparse graph makes pGTS more efficient
        where: Section 5
        ours: lrph-study-equal-time/pgts < lrph-study-equal-time/pgts complete
        limit: *restarted
      - says: The sparse graph makes GSA faster
        where: Section 5
        measure: search_seconds
        ours: lrph-study-granularity/gsa < lrph-study-granularity/gsa complete
        hangs_on: our sampler, which draws up to 50 times in each of a fixed number of iterations
      - says: The sparse graph makes GVNS faster
        where: Section 5
        measure: search_seconds
        ours: lrph-study-granularity/gvns < lrph-study-granularity/gvns complete
      - says: The sparse graph makes pGTS faster
        where: Section 5
        measure: search_seconds
        ours: lrph-study-granularity/pgts < lrph-study-granularity/pgts complete

  thesis-2:
    claims:
      - says: Splitting improves the start
        where: Table 2.1
        means: thesis-2.1/with splitting < thesis-2.1/initial hybrid
        ours: thesis-study-ingredients/with splitting < thesis-study-ingredients/initial hybrid
      - says: The tabu search improves on that
        where: Table 2.1
        means: thesis-2.1/hgts < thesis-2.1/with splitting
        ours: thesis-study-ingredients/hgts < thesis-study-ingredients/with splitting
      - says: The second diversification helps
        where: Table 2.1
        means: thesis-2.1/hgts < thesis-2.1/no second diversification
        ours: thesis-study-step/hgts, latest step < thesis-study-ingredients/no second diversification
        hangs_on: the penalty's formula, which is unclear
        limit: >-
          this run takes the latest change of cost, as the text says, and our default is among the
          ablations
      - says: The third diversification helps
        where: Table 2.1
        means: thesis-2.1/hgts < thesis-2.1/no third diversification
        ours: thesis-study-ingredients/hgts < thesis-study-ingredients/no third diversification
      - says: The perturbation helps
        where: Table 2.1
        means: thesis-2.1/hgts < thesis-2.1/no perturbation
        ours: thesis-study-ingredients/hgts < thesis-study-ingredients/no perturbation
      - says: 2-Phase HGTS is cheaper than GRASP
        where: Table 2.2
        printed: thesis-3.?/hgts < gits-?/GRASP
        ours: thesis-study-methods/hgts < gits-?/GRASP
      - says: 2-Phase HGTS is cheaper than MA|PM
        where: Table 2.2
        printed: thesis-3.?/hgts < gits-?/MA|PM
        ours: thesis-study-methods/hgts < gits-?/MA|PM
      - says: 2-Phase HGTS is cheaper than LRGTS
        where: Table 2.2
        printed: thesis-3.?/hgts < gits-?/LRGTS
        ours: thesis-study-methods/hgts < gits-?/LRGTS
      - says: 2-Phase HGTS is cheaper than the best of five runs of GRASP+ELS
        where: Table 2.2
        printed: thesis-3.?/hgts < gits-?/GRASP+ELS
        ours: thesis-study-methods/hgts < gits-?/GRASP+ELS
      - says: 2-Phase HGTS is cheaper than SALRP
        where: Table 2.2
        printed: thesis-3.?/hgts < gits-?/SALRP
        ours: thesis-study-methods/hgts < gits-?/SALRP
      - says: 2-Phase HGTS is faster than GRASP+ELS
        where: Section 2.6.2
        measure: seconds
        printed: thesis-3.?/hgts < gits-?/GRASP+ELS
        limit: &els-time >-
          we cannot time the rival; its printed time is only that until one run's best solution
      - says: 2-Phase HGTS is faster than SALRP
        where: Section 2.6.2
        measure: seconds
        printed: thesis-3.?/hgts < gits-?/SALRP
        limit: &untimed we cannot time the rival

  thesis-3:
    claims:
      - says: GTVNS beats 2-Phase HGTS in cost and time, so it is more efficient
        where: Section 3.4.6
        printed: thesis-3.?/gtvns < thesis-3.?/hgts
        ours: thesis-study-starts/gtvns good < thesis-study-starts/hgts good
        limit: with the paper's count of iterations, our GTVNS is dearer than the printed one
      - says: GTVNS beats GSA in cost and time, so it is more efficient
        where: Section 3.4.6
        printed: thesis-3.?/gtvns < thesis-3.?/gsa
        ours: thesis-study-starts/gtvns good < thesis-study-starts/gsa good
      - says: GTVNS is faster than 2-Phase HGTS
        where: Section 3.4.6
        measure: seconds
        printed: thesis-3.?/gtvns < thesis-3.?/hgts
        ours: thesis-table-3.[345]/gtvns < thesis-table-3.[345]/hgts
        hangs_on: &iteration what one iteration does, which is our reading
      - says: GTVNS is faster than the five runs of GSA
        where: Section 3.4.6
        measure: seconds
        printed: thesis-3.?/gtvns < thesis-3.?/gsa
        ours: thesis-table-3.[345]/gtvns < thesis-table-3.[345]/gsa
        hangs_on: *iteration
      - says: 2-Phase HGTS does better from the good start
        where: Table 3.1
        means: thesis-3.1/hgts good < thesis-3.1/hgts bad
        ours: thesis-study-starts/hgts good < thesis-study-starts/hgts bad
        limit: &total in equal time with the construction, as in the paper
      - says: GTVNS does better from the bad start
        where: Table 3.1
        means: thesis-3.1/gtvns bad < thesis-3.1/gtvns good
        ours: thesis-study-starts/gtvns bad < thesis-study-starts/gtvns good
        limit: *total
      - says: The sparse graph makes 2-Phase HGTS more efficient
        where: Table 3.2
        means: thesis-3.1/hgts good < thesis-3.2/hgts complete
        ours: thesis-study-starts/hgts good < thesis-study-starts/hgts complete
      - says: The sparse graph makes GTVNS more efficient
        where: Table 3.2
        means: thesis-3.1/gtvns bad < thesis-3.2/gtvns complete
        ours: thesis-study-starts/gtvns bad < thesis-study-starts/gtvns complete
      - says: The sparse graph makes GSA more efficient
        where: Table 3.2
        means: thesis-3.1/gsa good < thesis-3.2/gsa complete
        ours: thesis-study-starts/gsa good < thesis-study-starts/gsa complete
      - says: GTVNS is cheaper than the best of five runs of GRASP+ELS
        where: Table 3.6
        printed: thesis-3.?/gtvns < gits-?/GRASP+ELS
        ours: thesis-study-methods/gtvns < gits-?/GRASP+ELS
      - says: GTVNS is cheaper than SALRP
        where: Table 3.6
        printed: thesis-3.?/gtvns < gits-?/SALRP
        ours: thesis-study-methods/gtvns < gits-?/SALRP
      - says: GTVNS is cheaper than the mean run of ALNS-500K
        where: Table 3.6
        printed: thesis-3.?/gtvns < thesis-3.?/ALNS-500K
        ours: thesis-study-methods/gtvns < thesis-3.?/ALNS-500K
        limit: >-
          the rival's costs on prodhon, where the printed lead is largest, cannot be read in our
          scan
      - says: GTVNS is cheaper than the best of ten runs of MACO
        where: Table 3.6
        means: thesis-3.6/GTVNS < thesis-3.6/MACO (best of 10)
        limit: too few of the rival's costs can be checked in our scan
      - says: GTVNS is faster than GRASP+ELS
        where: Section 3.4.7
        measure: seconds
        printed: thesis-3.?/gtvns < gits-?/GRASP+ELS
        limit: *els-time
      - says: GTVNS is faster than SALRP
        where: Section 3.4.7
        measure: seconds
        printed: thesis-3.?/gtvns < gits-?/SALRP
        limit: *untimed

  thesis-4:
    claims:
      - says: The tabu search improves on the start
        where: Table 4.1
        printed: thesis-4.1/eltg < thesis-4.1/hybrid
        ours: thesis-study-eltg/eltg < thesis-table-4.1/hybrid
      - says: The start breaks the limit on routes on p20, p22, p23 and pr02, and nowhere else
        where: Table 4.1
        measure: start_fits
        ours: thesis-study-readings-eltg/hybrid = thesis-4.1/hybrid
        limit: the claim is the table's own column; we skip the cuts of the tour that break the limit
      - says: ELTG is cheaper than CGL97
        where: Table 4.2
        printed: thesis-4.1/eltg < thesis-4.2/CGL97
        ours: thesis-study-eltg/eltg < thesis-4.2/CGL97
      - says: ELTG is cheaper than the mean run of PR07
        where: Table 4.2
        printed: thesis-4.1/eltg < thesis-4.2/PR07
        ours: thesis-study-eltg/eltg < thesis-4.2/PR07
      - says: ELTG is cheaper than the mean run of CM12
        where: Table 4.2
        printed: thesis-4.1/eltg < thesis-4.2/CM12
        ours: thesis-study-eltg/eltg < thesis-4.2/CM12
      - says: On the first 23 instances, ELTG is cheaper than the mean run of VCGLR12
        where: Section 4.4.2
        only: cordeau/p[0-9]*
        printed: thesis-4.1/eltg < thesis-4.2/VCGLR12
        ours: thesis-study-eltg/eltg < thesis-4.2/VCGLR12
      - says: ELTG is faster than VCGLR12
        where: Section 4.4.2
        measure: seconds
        printed: thesis-4.1/eltg < thesis-4.2/VCGLR12
        limit: *untimed

  gits:
    claims:
      - says: GITS is cheaper than GRASP
        where: Table 1
        printed: gits-?/gits < gits-?/GRASP
        ours: gits-study-seeds/gits < gits-?/GRASP
      - says: GITS is cheaper than MA|PM
        where: Table 1
        printed: gits-?/gits < gits-?/MA|PM
        ours: gits-study-seeds/gits < gits-?/MA|PM
      - says: GITS is cheaper than LRGTS
        where: Table 1
        printed: gits-?/gits < gits-?/LRGTS
        ours: gits-study-seeds/gits < gits-?/LRGTS
      - says: GITS is cheaper than the best of five runs of GRASP+ELS
        where: Table 1
        printed: gits-?/gits < gits-?/GRASP+ELS
        ours: gits-study-seeds/gits < gits-?/GRASP+ELS
      - says: GITS is cheaper than SALRP
        where: Table 1
        printed: gits-?/gits < gits-?/SALRP
        ours: gits-study-seeds/gits < gits-?/SALRP
      - says: On prodhon, GITS is cheaper than the mean run of VNS+VLNS
        where: Table 3
        only: prodhon/*
        printed: gits-?/gits < gits-?/VNS+VLNS
        ours: gits-study-seeds/gits < gits-?/VNS+VLNS
      - says: 2-Phase HGTS, which takes longer, is slightly cheaper than GITS
        where: Section 4.2
        printed: thesis-3.?/hgts < gits-?/gits
        ours: thesis-study-methods/hgts < gits-study-seeds/gits
      - says: GITS is faster than 2-Phase HGTS
        where: Section 4.2
        measure: seconds
        printed: gits-?/gits < thesis-3.?/hgts
        ours: gits-table-1/gits < thesis-table-2.2/hgts
        hangs_on: *iteration
      - says: GITS is faster than GRASP+ELS
        where: Section 4.2
        measure: seconds
        printed: gits-?/gits < gits-?/GRASP+ELS
        limit: *els-time
      - says: GITS is faster than SALRP
        where: Section 4.2
        measure: seconds
        printed: gits-?/gits < gits-?/SALRP
        limit: *untimed

  hfvrp:
    all:
      only: hfvrp-d/*
      limit: the instances are rebuilt, and our start is far cheaper than the printed one
    claims:
      - says: The search by insertion improves on the savings start
        where: Table 6
        printed: hfvrp-6/gts-insertion < hfvrp-6/savings
        ours: hfvrp-study-neighbourhoods/gts-insertion < hfvrp-study-neighbourhoods/savings
      - says: Insertion is cheaper than double insertion
        where: Tables 3 and 4
        printed: hfvrp-3/* < hfvrp-4/*
        ours: hfvrp-table-3/* < hfvrp-table-4/*
      - says: Insertion is cheaper than exchange
        where: Tables 3 and 5
        printed: hfvrp-3/* < hfvrp-5/*
        ours: hfvrp-table-3/* < hfvrp-table-5/*
      - says: Double insertion is cheaper than exchange
        where: Tables 4 and 5
        printed: hfvrp-4/* < hfvrp-5/*
        ours: hfvrp-table-4/* < hfvrp-table-5/*
      - says: The double exchange is the worst, so exchange is cheaper
        where: Section IV.C
        ours: hfvrp-table-5/* < hfvrp-study-double-exchange/gts *
      - says: The double exchange never improves the start
        where: Section IV.C
        ours: hfvrp-study-double-exchange/gts * = hfvrp-study-double-exchange/savings
      - says: For insertion, the chosen wide factor of 0.75 is better than the least, 0.5
        where: Table 3
        printed: hfvrp-3/gts-insertion 0.75 < hfvrp-3/gts-insertion 0.5
        ours: hfvrp-study-neighbourhoods/gts-insertion < hfvrp-study-neighbourhoods/gts-insertion 0.5
      - says: It is also better than the greatest, 2.5
        where: Table 3
        printed: hfvrp-3/gts-insertion 0.75 < hfvrp-3/gts-insertion 2.5
        ours: hfvrp-study-neighbourhoods/gts-insertion < hfvrp-study-neighbourhoods/gts-insertion 2.5

  haco:
    all: {where: Section 3.2}
    claims:
      - says: HACO is cheaper than some rivals; here GRASP
        printed: haco-?/haco < haco-?/GRASP
        ours: haco-study-ants/haco < haco-?/GRASP
      - says: The same; MA|PM
        printed: haco-?/haco < haco-?/MA|PM
        ours: haco-study-ants/haco < haco-?/MA|PM
      - says: The same; LRGTS
        printed: haco-?/haco < haco-?/LRGTS
        ours: haco-study-ants/haco < haco-?/LRGTS
      - says: The same; GRASP+ELS
        printed: haco-?/haco < haco-?/GRASP+ELS
        ours: haco-study-ants/haco < haco-?/GRASP+ELS
      - says: The same; SALRP
        printed: haco-?/haco < haco-?/SALRP
        ours: haco-study-ants/haco < haco-?/SALRP
      - says: The same; 2-Phase HGTS
        printed: haco-?/haco < haco-?/2-Phase HGTS
        ours: haco-study-ants/haco < haco-?/2-Phase HGTS
      - says: The same; GSA
        printed: haco-?/haco < haco-?/GSA
        ours: haco-study-ants/haco < haco-?/GSA
      - says: HACO needs less time than the seven rivals do in the mean
        measure: seconds
        printed: haco-?/haco < haco-?/[!h]*
        limit: we cannot time the rivals

# Questions of our own, which no paper answers.
ablations:
  - says: Do the ants make HACO cheaper?
    ours: haco-study-ants/haco < haco-study-ants/haco without ants
  - says: Does the second diversification, with our default step, make 2-Phase HGTS cheaper?
    ours: thesis-study-ingredients/hgts < thesis-study-ingredients/no second diversification
  - says: With the papers' counts of iterations, is GTVNS cheaper than 2-Phase HGTS?
    ours: thesis-study-methods/gtvns < thesis-study-methods/hgts
    limit: our 2-Phase HGTS then searches much longer

# Choices that we made with the printed costs in view, each beside another that was possible.
readings:
  - says: "ELTG: an iteration searches the five neighbourhoods in turn"
    instead: an iteration is one move
    chosen: thesis-table-4.1/eltg
    other: thesis-study-readings-eltg/eltg, single moves
  - says: "ELTG: patience is 2"
    instead: "1"
    chosen: thesis-table-4.1/eltg
    other: thesis-study-readings-eltg/eltg, patience 1
  - says: "ELTG: a move's new edges are not tabu"
    instead: they are
    chosen: thesis-table-4.1/eltg
    other: thesis-study-readings-eltg/eltg, added edges tabu
  - says: "ELTG: VRPH makes 700 moves for each customer"
    instead: 1,000, as in the other methods
    chosen: thesis-table-4.1/eltg
    other: thesis-study-readings-eltg/eltg, longer VRPH
  - says: "ELTG: swapping tries five routes"
    instead: one
    chosen: thesis-table-4.1/eltg
    other: thesis-study-readings-eltg/eltg, one swap
  - says: "ELTG: the third diversification takes the cheapest solution so far"
    instead: the cheapest since the last one
    chosen: thesis-table-4.1/eltg
    other: thesis-study-reset/eltg, reset
  - says: "2-Phase HGTS: an iteration searches the five neighbourhoods in turn"
    instead: an iteration is one move
    chosen: thesis-table-2.2/hgts
    other: thesis-study-readings/hgts, single moves
  - says: "2-Phase HGTS: patience is 1"
    instead: "2"
    chosen: thesis-table-2.2/hgts
    other: thesis-study-readings/hgts, patience 2
  - says: "2-Phase HGTS: the extra penalty follows the largest change of cost"
    instead: the latest
    chosen: thesis-study-methods/hgts
    other: thesis-study-step/hgts, latest step
  - says: "GTVNS: patience is 5"
    instead: "1"
    chosen: thesis-table-3.6/gtvns
    other: thesis-study-readings/gtvns, patience 1
  - says: "GITS: patience is 5"
    instead: "1"
    chosen: gits-table-1/gits
    other: gits-study-readings/gits, patience 1
  - says: "GSA on the LRPH: the periods of sparsification count coolings"
    instead: they count moves
    chosen: lrph-study-granularity/gsa
    other: lrph-study-granularity/gsa, periods in moves
  - says: "HFVRP: a move's new edges are not tabu"
    instead: they are
    only: hfvrp-d/*
    chosen: hfvrp-table-6/gts-insertion
    other: hfvrp-study-double-exchange/gts, added edges tabu
  - says: "HACO: its start splits routes, as in the work that it cites"
    instead: it has only the four steps that the paper lists
    chosen: haco-study-ants/haco
    other: haco-study-readings/haco, no splitting
  - says: "HACO: a colony has 10 ants"
    instead: one for each place, as in the paper's Table 1
    chosen: haco-study-ants/haco
    other: haco-study-readings/haco, an ant for each place
  - says: "HACO: 50 rounds"
    instead: 10, the other value of the paper's Table 2
    chosen: haco-study-ants/haco
    other: haco-study-readings/haco, 10 rounds
