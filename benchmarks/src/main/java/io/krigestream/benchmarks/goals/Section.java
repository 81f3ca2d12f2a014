package io.krigestream.benchmarks.goals;

import io.krigestream.benchmarks.cluster.Child;
import io.krigestream.benchmarks.kernel.Shape;
import java.util.List;

/** The kernel's rows again, with no goals, for another map or on another machine. */
enum Section {
  CLUSTERED(Shape.CLUSTERED),
  FEW_SENSORS(Shape.FEW_SENSORS),
  MANY_SENSORS(Shape.MORE_SENSORS),
  AVX2(Shape.STANDARD),
  JAVA(Shape.STANDARD),
  PLAIN(Shape.STANDARD),
  LONLAT(Shape.LONLAT),
  MATERN(Shape.MATERN),
  LINEAR(Shape.LINEAR),
  NO_NUGGET(Shape.NO_NUGGET);

  private final Shape shape;

  Section(Shape shape) {
    this.shape = shape;
  }

  Shape shape() {
    return shape;
  }

  List<Goal> rows() {
    return switch (this) {
      case PLAIN -> List.of(Goal.GIVEN, Goal.VALUES);
      case LONLAT, MATERN, LINEAR, NO_NUGGET -> List.of(Goal.GIVEN, Goal.VALUES, Goal.PRASAD_RAO);
      default -> List.of(Goal.AUTOMATIC, Goal.SILENT, Goal.GIVEN, Goal.VALUES);
    };
  }

  /** Java's options. */
  List<String> options() {
    return switch (this) {
      case AVX2 -> List.of(Child.VECTORS, "-XX:UseAVX=2");
      case PLAIN -> List.of();
      default -> List.of(Child.VECTORS);
    };
  }
}
