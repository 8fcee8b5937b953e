# The instances that studies can name. docs/suites.md explains the keys.

ko-45:
  description: A fresh draw of Ko's design, three instances for each class and size.
  generator: ko
  params: &ko-classes
    correlation: [UC, WC, MC, SC, EC]
  sizes: &ko-sizes
    - {constraints: 10, items: 20}
    - {constraints: 20, items: 40}
    - {constraints: 30, items: 60}
  count: 3

ko-extra:
  description: Further instances of Ko's design, to narrow the confidence intervals.
  generator: ko
  params: *ko-classes
  sizes: *ko-sizes
  count: 12
  first_seed: 3

sweep:
  description: Profit-weight correlations from strongly negative to perfect.
  generator: sweep
  params:
    correlation: [-0.9, -0.5, 0, 0.5, 0.75, 0.9, 1]
    tightness: [0.25, 0.5, 0.75]
  sizes:
    - {constraints: 5, items: 25}
    - {constraints: 5, items: 50}

families:
  description: The classic families with one constraint.
  generator: one-constraint
  params:
    family: [uncorrelated, weakly, strongly, inverse-strongly, subset-sum]
    items: [50, 200, 1000]
  count: 2

irregular:
  description: Traits of real data that the benchmarks lack.
  generator: irregular
  params:
    - {kind: sparse, constraints: 30, items: 500}
    - {kind: sparse, constraints: 100, items: 2000}
    - {kind: mixed-scales, constraints: 8, items: 300}
    - {kind: mixed-scales, constraints: 20, items: 1000}
    - {kind: heavy-tails, constraints: 5, items: 500}
    - {kind: heavy-tails, constraints: 15, items: 3000}
    - {kind: groups, constraints: 45, items: 200}
    - {kind: groups, constraints: 105, items: 1000}
    - {kind: set-packing, constraints: 50, items: 300}
    - {kind: set-packing, constraints: 150, items: 1000}
    - {kind: very-tight, constraints: 10, items: 500}
    - {kind: very-tight, constraints: 30, items: 1000}
    - {kind: very-loose, constraints: 10, items: 500}
    - {kind: very-loose, constraints: 30, items: 1000}
    - {kind: never-binding, constraints: 40, items: 400}
    - {kind: equal-profits, constraints: 10, items: 200}
    - {kind: equal-profits, constraints: 30, items: 1000}
    - {kind: one-constraint, constraints: 1, items: [500, 10000]}
    - {kind: many-items, constraints: 5, items: 50000}
    - {kind: many-items, constraints: 20, items: 20000}

crossed:
  description: Five correlations crossed with two sizes and two tightnesses, ten instances of each.
  generator: sweep
  params: &crossed-params
    correlation: [-0.5, 0, 0.5, 0.9, 0.99]
    tightness: [0.25, 0.5]
  sizes: &crossed-sizes
    - {constraints: 5, items: 100}
    - {constraints: 5, items: 200}
  count: 10

crossed-again:
  description: A second draw of the same design, to check what the first one shows.
  generator: sweep
  params: *crossed-params
  sizes: *crossed-sizes
  count: 10
  first_seed: 10

tour:
  description: Six instances of each of Ko's classes, from uncorrelated to extremely correlated.
  generator: ko
  params: *ko-classes
  sizes:
    - {constraints: 10, items: 100}
    - {constraints: 10, items: 150}
  count: 3

tour-cb:
  description: Six instances from the recipe of Chu and Beasley.
  generator: chu-beasley
  params: {constraints: [5, 10], items: 100, tightness: 0.25}
  count: 3

petersen:
  description: Petersen's seven project selection problems (OR-Library's mknap1).
  public: petersen

sac94:
  description: 48 small classics (OR-Library's mknap2).
  public: sac94

chu-beasley:
  description: The 270 instances of Chu and Beasley (OR-Library's mknapcb1 to mknapcb9).
  public: chu-beasley

panel:
  description: One instance for each tightness of the eight harder Chu-Beasley sizes.
  public: chu-beasley
  instances: ["*-[012]0"]
  exclude: ["5.100-*"]

glover-kochenberger:
  description: The eleven instances of Glover and Kochenberger.
  public: glover-kochenberger

gk-five:
  description: The Glover-Kochenberger instances with at most 25 constraints and 500 items.
  public: glover-kochenberger
  instances: [gk01, gk02, gk03, gk05, gk07]

cb-six:
  description: Six Chu-Beasley instances of 30 constraints and 100 items, two of each tightness.
  public: chu-beasley
  instances: ["30.100-[012][05]"]

cb-100-250:
  description: The 180 Chu-Beasley instances of 100 and 250 items.
  public: chu-beasley
  instances: ["*.100-*", "*.250-*"]

single-constraint:
  description: Instances from Pisinger's generator, and four collected by Xiang et al.
  public: single-constraint

wekp-examples:
  description: The examples 1, 2, 3 and 5 of Memariani et al.
  public: single-constraint
  instances: [KP1, KP2-exchanged, KP11, KP12]

multidemand:
  description: The 810 instances of Cappanera and Trubian (OR-Library's mdmkp_ct1 to mdmkp_ct9).
  public: multidemand

multidemand-dedicated:
  description: The 156 of them on which dedicated solvers compete.
  public: multidemand
  found_by: dedicated

multidemand-panel:
  description: Six instances of each file, one for each case.
  public: multidemand
  instances: ["*-01-3", "*-03-4", "*-07-6", "*-09-1", "*-12-2", "*-14-5"]

multidemand-generated:
  description: Multidemand instances of other shapes and correlations.
  generator: multidemand
  params:
    - {items: 60, constraints: 8, demands: 4, correlation: [0, 0.9]}
    - {items: 150, constraints: 40, demands: 20, correlation: [0, 0.9], tightness: 0.25}
    - {items: 300, constraints: 12, demands: 10, correlation: [0.5, 0.9], signed: true}
    - {items: 400, constraints: 25, demands: 5, correlation: [-0.5, 0.75], tightness: 0.75}
    - {items: 800, constraints: 15, demands: 5, correlation: [0.5, 0.9], tightness: 0.25}
    - {items: 800, constraints: 60, demands: 30, correlation: 0.75, signed: [false, true]}

khan:
  description: Khan's six small multiple-choice instances, I01 to I06.
  public: multiple-choice
  instances: ["I0*"]

mansini-zanotti:
  description: 14 of Mansini and Zanotti's 256 multiple-choice instances.
  public: multiple-choice
  instances: ["Instance*"]

multiple-choice-generated:
  description: Multiple-choice instances of other shapes and correlations.
  generator: multiple-choice
  params:
    - {items: 150, options: 3, constraints: 5, correlation: [0, 0.9]}
    - {items: 1000, options: 5, constraints: 30, correlation: [0.5, 0.9]}
    - {items: 2000, options: 40, constraints: 8, correlation: [0, 0.75], tightness: 0.35}
    - {items: 4800, options: 8, constraints: 15, correlation: [0.5, 0.9], largest: 1000}
    - {items: 10000, options: 10, constraints: 10, correlation: [0, 0.75], tightness: 0.4}

portfolios:
  description: Projects with yearly budgets, minimums, dependencies and conflicts.
  generator: portfolio
  params:
    - {items: [50, 100, 200, 500, 1000, 5000], constraints: 5, linked: 0.8}
    - {items: [50, 100, 200, 500, 1000, 5000], constraints: 7, linked: 0.4}
    - {items: [50, 100, 200, 500, 1000, 5000], constraints: 12, linked: 0.6}

open-chu-beasley:
  description: The 60 Chu-Beasley instances whose optimum is not proved.
  public: chu-beasley
  proved: false

long-proofs:
  description: The 90 Chu-Beasley instances of 10 x 250, 10 x 500 and 30 x 250.
  public: chu-beasley
  instances: ["10.250-*", "10.500-*", "30.250-*"]

open-multidemand:
  description: The 801 multidemand instances whose optimum is not proved.
  public: multidemand
  proved: false
