package io.krigestream.benchmarks.kernel;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What gstat makes of a workload. It kriges a few whole rows of the grid, evenly spaced: whole,
 * because it saves work when a cell has the neighbours of the one before.
 *
 * @param seconds the time for one cell
 * @param rowStep it kriged each row that this divides
 */
record Gstat(double seconds, int rowStep, int columns, double[] value, double[] variance) {
  /** Runs gstat on a window of a shape. */
  static Gstat run(Shape shape, Sample sample, Path directory)
      throws IOException, InterruptedException {

    Grid grid = shape.grid();
    // On the sphere gstat has no index, and measures the way to every sensor from every cell.
    int rowStep = shape == Shape.LONLAT ? 500 : 25;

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
    if (script.inheritIO().start().waitFor() != 0) {
      throw new IOException("gstat-grid.R failed; it needs R with the packages gstat and sp");
    }
    List<String> lines = Files.readAllLines(directory.resolve("gstat.csv"));
    return new Gstat(
        Double.parseDouble(lines.get(0)),
        rowStep,
        grid.columns(),
        column(lines, 0),
        column(lines, 1));
  }

  /** Where a cell is in {@code value} and {@code variance}, or −1 if gstat did not krige it. */
  int indexOf(int column, int row) {
    return row % rowStep == 0 ? row / rowStep * columns + column : -1;
  }

  private static double[] column(List<String> lines, int column) {
    return lines.stream()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .toArray();
  }
}
