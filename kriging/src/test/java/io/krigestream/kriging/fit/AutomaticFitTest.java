package io.krigestream.kriging.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.krigestream.kriging.Choices;
import io.krigestream.kriging.analysis.FitState;
import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.model.FitSettings;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.space.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AutomaticFitTest {
  private static final Covariance TRUTH = Covariance.of(Family.EXPONENTIAL, 0.1, 1, 15);

  private final Choices choices = Choices.automatic();

  @ParameterizedTest
  @CsvSource({"NONE, 20", "SQRT, 4", "FOURTH_ROOT, 7", "LOG, 3"})
  void findsTheTransformThatMadeTheReadings(Transform.Type type, double level) {
    Fields fields = new Fields(TRUTH, 80, 1);
    List<Sample> pool =
        Stream.generate(() -> undo(type, fields.draw(level, type == Transform.Type.LOG ? 0.3 : 1)))
            .limit(20)
            .toList();

    assertThat(TransformChoice.choose(choices.method(), pool, Transform.Type.NONE)).isEqualTo(type);
  }

  @Test
  void startingFromTheTransformsFitFindsTheSameCovariance() {
    List<Sample> pool = List.of(new Fields(TRUTH, 510, 1).draw(200, 1));
    TransformChoice.Chosen chosen =
        TransformChoice.weigh(choices.method(), pool, Transform.Type.NONE);
    assertThat(chosen.type()).isEqualTo(Transform.Type.NONE);
    assertThat(chosen.fitted()).isNotNull();

    Fit started = Fitter.fit(choices.method(), pool, null, chosen.fitted());
    Fit afresh = Fitter.fit(choices.method(), pool, null);

    assertThat(started.covariance().structures()).hasSameSizeAs(afresh.covariance().structures());
    assertThat(started.score().logLikelihood())
        .isCloseTo(afresh.score().logLikelihood(), within(0.01));
  }

  @Test
  void choicesDoNotFlapWhereTheEvidenceIsEven() {
    Fields fields =
        new Fields(
            new Covariance(
                0.02, List.of(new Structure(Family.MATERN, 1, 12, 0.75)), Anisotropy.NONE),
            50,
            2);
    List<Sample> history = new ArrayList<>();
    List<String> chosen = new ArrayList<>();
    FitState memory = FitState.EMPTY;
    for (int window = 0; window < 24; window++) {
      Sample drawn = fields.draw(6, 1);
      Sample readings =
          drawn.withValues(
              Arrays.stream(drawn.value()).map(value -> Math.pow(value, 1.4)).toArray());
      WindowOutcome outcome =
          choices.close(readings, memory, true, history.subList(0, Math.min(window, 8)), 1);
      history.add(0, outcome.pooled());
      memory = outcome.memory();
      chosen.add(memory.transform() + " " + outcome.model().covariance().structures().size());
    }

    assertThat(IntStream.range(1, 24).filter(i -> !chosen.get(i).equals(chosen.get(i - 1))).count())
        .as("%s", chosen)
        .isLessThanOrEqualTo(3);
  }

  @Test
  void aChosenTransformTakesAnyLaterReading() {
    Fields fields = new Fields(TRUTH, 80, 3);
    FitState memory =
        choices
            .close(undo(Transform.Type.LOG, fields.draw(0, 1)), FitState.EMPTY, true, List.of(), 1)
            .memory();
    Sample frost = fields.draw(-5, 9);

    WindowOutcome later = choices.close(frost, memory, false, List.of(), 1);

    Transform transform = later.method().transform();
    assertThat(transform.type()).isEqualTo(memory.transform()).isNotEqualTo(Transform.Type.NONE);
    assertThat(Arrays.stream(later.used().value()).map(transform::invert).toArray())
        .containsExactly(frost.value(), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(names = {"REML", "ML", "WLS"})
  void addsASmoothStructureAndAnAnisotropyOnlyWhereTheyAreClear(FitSettings.Criterion criterion) {
    choices.fit = Fields.by(criterion);
    Covariance smooth =
        new Covariance(
            0.001, List.of(new Structure(Family.MATERN, 1, 20, 2.5)), new Anisotropy(60, 0.4));

    Fit ofSmooth = Fitter.fit(choices.method(), new Fields(smooth, 120, 4).draw(1), null);
    Fit ofRough = Fitter.fit(choices.method(), new Fields(TRUTH, 120, 4).draw(4), null);

    assertThat(WindowPool.families(ofSmooth.covariance()))
        .containsExactly(Family.MATERN, Family.EXPONENTIAL);
    assertThat(ofSmooth.covariance().anisotropy().azimuth()).isCloseTo(60, within(10.0));
    assertThat(ofSmooth.candidates()).hasSize(2);
    assertThat(WindowPool.families(ofRough.covariance())).containsExactly(Family.EXPONENTIAL);
    assertThat(ofRough.covariance().anisotropy().ratio()).isGreaterThan(0.7);
  }

  @Test
  void aSteadyFieldLendsItsScaleButAStormKeepsItsOwn() {
    UsualScale steady = UsualScale.of(new double[] {0.9, 1.1, 1, 0.8, 1.2});
    UsualScale showery = UsualScale.of(new double[] {0.01, 4, 1, 0.05, 0.2});

    assertThat(steady.steady(new WindowScale(1.5, 50)).value()).isBetween(1.05, 1.2);
    assertThat(steady.steady(new WindowScale(100, 50)).value()).isGreaterThan(50);
    assertThat(showery.steady(new WindowScale(1.5, 50)).value())
        .isCloseTo(1.5, withinPercentage(2));
    assertThat(steady.steady(new WindowScale(0, 50)).value()).isZero();
  }

  private static Sample undo(Transform.Type type, Sample sample) {
    return sample.withValues(
        Arrays.stream(sample.value()).map(new Transform(type, 1)::invert).toArray());
  }
}
