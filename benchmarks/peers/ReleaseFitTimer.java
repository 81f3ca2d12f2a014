import io.krigestream.kriging.Method;
import io.krigestream.kriging.Trend;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.estimate.Limits;
import io.krigestream.kriging.estimate.Transform;
import io.krigestream.kriging.fit.CovarianceSpec;
import io.krigestream.kriging.fit.FitSettings;
import io.krigestream.kriging.fit.Fitter;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * {@code FitTimer} for the last release, against whose jars {@code benchmarks/run goals} compiles
 * it.
 */
public final class ReleaseFitTimer {
  static final Method METHOD =
      new Method(
          Space.PLANE,
          Method.Predictor.KRIGING,
          Neighbourhood.nearest(32),
          Trend.CONSTANT,
          Transform.NONE,
          Limits.NONE,
          CovarianceSpec.free(Family.EXPONENTIAL),
          FitSettings.DEFAULT,
          Method.Variance.DEFAULT,
          Method.Interval.DEFAULT,
          Method.Outliers.DEFAULT);

  private ReleaseFitTimer() {}

  /** Takes a CSV file of x, y and value, and the number of fits. */
  public static void main(String[] arguments) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(arguments[0]));
    double[][] columns = new double[3][lines.size() - 1];
    for (int i = 1; i < lines.size(); i++) {
      for (int column = 0; column < columns.length; column++) {
        columns[column][i - 1] = Double.parseDouble(lines.get(i).split(",", -1)[column]);
      }
    }
    List<Sample> pool = List.of(Sample.of(columns[0], columns[1], columns[2]));
    for (int fit = 0; fit < Integer.parseInt(arguments[1]); fit++) {
      long start = System.nanoTime();
      Covariance found = Fitter.estimate(METHOD, pool).orElseThrow();
      double seconds = (System.nanoTime() - start) / 1e9;
      System.out.println(seconds + " " + found.nugget() + " " + found.structures().get(0).range());
    }
  }
}
