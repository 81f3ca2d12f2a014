package io.krigestream.batch;

import io.krigestream.input.file.ReadingFile;
import io.krigestream.input.file.Row;
import io.krigestream.output.Rejections;
import io.krigestream.reading.Parsed;
import io.krigestream.reading.Parsed.Accepted;
import io.krigestream.reading.Parsed.Refused;
import io.krigestream.reading.Reason;
import io.krigestream.reading.Withdrawals;
import io.krigestream.schemas.Rejected;
import io.krigestream.settings.Config;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs a batch from a file of readings into a directory of results. */
public final class FileRun {
  /** The rejections of one reason, and the first in the file as an example. */
  private record Kind(long count, long line, String message) {
    Kind plus(Kind other) {
      Kind first = line <= other.line ? this : other;
      return new Kind(count + other.count, first.line, first.message);
    }
  }

  private final Path input;
  private final Map<Reason, Kind> rejected = new EnumMap<>(Reason.class);
  private final Map<String, SameTimeReadings> held = new LinkedHashMap<>();
  private long used;
  private long withdrawals;

  private FileRun(Path input) {
    this.input = input;
  }

  /** Writes the results, sums up the rejections, and tells whether any reading was usable. */
  public static boolean run(Config config, Path input, Path directory, PrintWriter notices) {
    FileRun run = new FileRun(input);
    try (ReadingFile file = ReadingFile.open(input, config, notices);
        OutputFiles files = new OutputFiles(directory, input, config);
        Batch batch =
            new Batch(files, config, notice -> notices.println("krigestream: " + notice))) {
      file.forEachInTimeOrder(row -> run.take(row, batch, files));
      run.held.values().forEach(SameTimeReadings::flush);
      batch.finish();
    }
    run.summarise(directory, notices);
    return run.used > 0;
  }

  private void take(Row row, Batch batch, OutputFiles files) {
    List<Refused> refusals = new ArrayList<>(0);
    for (Parsed parsed : row.parsed()) {
      Parsed outcome = parsed instanceof Accepted accepted ? hold(accepted, batch) : parsed;
      if (outcome instanceof Refused refused) {
        refusals.add(refused);
        Kind kind = new Kind(refused.count(), row.line(), refused.message());
        rejected.merge(refused.reason(), kind, Kind::plus);
      }
    }
    if (!refusals.isEmpty()) {
      Rejections.Source source = Rejections.Source.ofRow(input.toString(), row.line());
      Rejections.encode(refusals, source, row.original(), row.truncated())
          .forEach(record -> files.write(Rejected.class, record));
    }
  }

  private Parsed hold(Accepted accepted, Batch batch) {
    SameTimeReadings readings =
        held.computeIfAbsent(
            accepted.field(),
            field -> new SameTimeReadings(reading -> batch.accept(field, reading)));
    if (!readings.add(accepted.reading())) {
      return Withdrawals.unmatched(accepted.field(), accepted.reading());
    }
    if (accepted.reading().withdraws()) {
      withdrawals++;
    } else {
      used++;
    }
    return accepted;
  }

  private void summarise(Path directory, PrintWriter notices) {
    rejected.forEach(
        (reason, kind) ->
            notices.printf(
                "krigestream: %d rejected as %s, the first at line %d: %s%n",
                kind.count(), reason.code(), kind.line(), kind.message()));
    if (withdrawals > 0) {
      notices.println("krigestream: applied " + withdrawals + " withdrawals");
    }
    if (used == 0) {
      notices.println("krigestream: " + input + " has no usable reading");
    } else {
      notices.println("krigestream: used " + used + " readings; the results are in " + directory);
    }
    notices.flush();
  }
}
