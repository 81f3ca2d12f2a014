package io.krigestream.benchmarks.goals;

/** The rows that can be asked for, in the table's order. */
enum Goal {
  AUTOMATIC("kernel"),
  SILENT("kernel"),
  GIVEN("kernel"),
  VALUES("kernel"),
  BATCH_GIVEN("batch"),
  BATCH_AUTOMATIC("batch"),
  DOZEN("start"),
  REML("fit"),
  THROUGHPUT("service"),
  CORE_JSON("service"),
  CORE_BINARY("service"),
  LATENCY("service"),
  BYTES("size"),
  MEMORY_STANDARD("memory"),
  MEMORY_LARGEST("memory"),
  TEN_SENSORS("scaling"),
  TEN_CELLS("scaling"),
  TEN_HISTORY("scaling"),
  REPLACED(Goal.FURTHER),
  PRASAD_RAO(Goal.FURTHER),
  LARGEST_AUTOMATIC(Goal.FURTHER);

  /** The group that is measured only on request. */
  static final String FURTHER = "further";

  private final String group;

  Goal(String group) {
    this.group = group;
  }

  String group() {
    return group;
  }

  /** Whether it times maps inside a JVM, which then has to be one with a fixed heap. */
  boolean timesMaps() {
    return switch (this) {
      case AUTOMATIC, SILENT, GIVEN, VALUES, TEN_SENSORS, TEN_CELLS, REPLACED, PRASAD_RAO -> true;
      default -> false;
    };
  }
}
