package io.krigestream.benchmarks.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * An R process that kriges a window with gstat whenever its turn comes. It kriges a few whole rows
 * of the grid, evenly spaced: whole, because it saves work when a cell has the neighbours of the
 * one before.
 */
final class Gstat implements AutoCloseable {
  private final Grid grid;
  private final Process process;
  private final BufferedReader answers;
  private final Agreement.Reference results;

  /** Starts R, and waits for its results. */
  Gstat(Shape shape, Sample sample, Path directory) throws IOException {
    grid = shape.grid();
    // On the sphere gstat has no index, and measures the way to every sensor from every cell.
    int rowStep = shape == Shape.LONLAT ? 500 : 25;
    writeInputs(sample, rowStep, directory);
    Covariance covariance = shape.covariance();
    Structure structure = covariance.structures().get(0);
    ProcessBuilder script =
        new ProcessBuilder(
            "Rscript",
            Benchmarks.home().resolve("benchmarks/peers/gstat-grid.R").toString(),
            directory.toString(),
            shape == Shape.LONLAT ? "lonlat" : "planar",
            shape == Shape.LINEAR ? "value ~ x + y" : "value ~ 1",
            structure.family() == Family.MATERN ? "Mat" : "Exp",
            String.valueOf(covariance.nugget()),
            String.valueOf(structure.partialSill()),
            String.valueOf(structure.range()),
            String.valueOf(structure.family() == Family.MATERN ? structure.shape() : 0.5),
            String.valueOf(Workload.NEIGHBOURS));
    script.environment().put("OPENBLAS_NUM_THREADS", "1");
    process = script.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    answers = process.inputReader(UTF_8);
    answer();
    List<String> lines = Files.readAllLines(directory.resolve("gstat.csv"));
    results = new Agreement.Reference(rowStep, grid.columns(), column(lines, 0), column(lines, 1));
  }

  Agreement.Reference results() {
    return results;
  }

  /** Kriges once more, and scales the time to the whole map. */
  double seconds() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    return Double.parseDouble(answer()) * grid.columns() * grid.rows();
  }

  @Override
  public void close() {
    process.destroy();
  }

  private String answer() throws IOException {
    String line = answers.readLine();
    if (line == null) {
      throw new IOException("gstat-grid.R failed; it needs R with the packages gstat and sp");
    }
    return line;
  }

  private void writeInputs(Sample sample, int rowStep, Path directory) throws IOException {
    try (PrintWriter out =
        new PrintWriter(Files.newBufferedWriter(directory.resolve("sensors.csv")))) {
      out.println("x,y,value");
      for (int i = 0; i < sample.size(); i++) {
        out.println(sample.x()[i] + "," + sample.y()[i] + "," + sample.value()[i]);
      }
    }
    try (PrintWriter out =
        new PrintWriter(Files.newBufferedWriter(directory.resolve("cells.csv")))) {
      out.println("x,y");
      for (int row = 0; row < grid.rows(); row += rowStep) {
        for (int column = 0; column < grid.columns(); column++) {
          out.println(grid.x(column) + "," + grid.y(row));
        }
      }
    }
  }

  private static double[] column(List<String> lines, int column) {
    return lines.stream()
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .toArray();
  }
}
