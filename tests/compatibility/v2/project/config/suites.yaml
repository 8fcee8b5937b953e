# The instances that studies can name.

generated:
  generator: ko
  params: {correlation: [UC, MC, EC], constraints: 5, items: 30}
  count: 2

# Every table or benchmark file that you put in problems/.
mine:
  folder: problems

# Public benchmarks are downloaded when a study first names them.
chu-beasley:
  public: chu-beasley
