package io.krigestream.field;

import io.krigestream.kriging.analysis.Memory;
import java.util.List;

/**
 * What a field remembers of its closed windows.
 *
 * @param reportedThrough the end of the last window whose results have gone out
 * @param fittedAt the end of the window at which the model was last fitted
 * @param basis a digest of the settings that the model was fitted under
 * @param history the ends of the windows kept for refits, oldest first
 */
record Ledger(
    long reportedThrough,
    long fittedAt,
    String modelId,
    String basis,
    Memory memory,
    List<Long> history) {
  static final String PROVISIONAL = "provisional";
  static final Ledger EMPTY =
      new Ledger(Leaders.NEVER, Leaders.NEVER, PROVISIONAL, "", Memory.EMPTY, List.of());

  /** The memory, if it was gathered under these settings, and otherwise none. */
  Memory memoryUnder(Settings settings) {
    return basis.equals(settings.basis()) ? memory : Memory.EMPTY;
  }
}
