package io.krigestream.benchmarks.kernel;

import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Sample;
import io.krigestream.settings.FieldConfig;
import io.krigestream.wire.TileBrief;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The time for a whole map. For a million cells, its milliseconds are nanoseconds a cell. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 2)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-Xmx2g")
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class KernelBenchmark {
  @Param("STANDARD")
  public Shape shape;

  @Param({"PLUG_IN", "PRASAD_RAO"})
  public Method.Variance.Estimator variance;

  private TileBrief brief;
  private FieldMap uncached;
  private FieldMap cached;

  /** Two windows to alternate between, for each kind of change. */
  private Sample[] otherValues;

  private Sample[] otherSensors;
  private int window;

  @Setup
  public void prepare() {
    Workload workload = new Workload(shape);
    FieldConfig field = workload.config("", "").fields().get(0);
    brief = workload.brief(field, variance);
    uncached = new FieldMap(field, 0);
    cached = new FieldMap(field, 1L << 30);
    otherValues = new Sample[] {workload.sample(), workload.changeValues()};
    otherSensors = new Sample[] {workload.sample(), workload.replaceSensors()};
  }

  @Benchmark
  public void uncached(Blackhole sink) {
    predict(uncached, otherSensors, sink);
  }

  @Benchmark
  public void valuesChanged(Blackhole sink) {
    predict(cached, otherValues, sink);
  }

  @Benchmark
  public void sensorsReplaced(Blackhole sink) {
    predict(cached, otherSensors, sink);
  }

  private void predict(FieldMap map, Sample[] windows, Blackhole sink) {
    window = 1 - window;
    map.predict(brief, windows[window], sink::consume);
  }
}
