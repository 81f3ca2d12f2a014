package io.krigestream.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.spi.FilterReply;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RepeatFilterTest {
  private final RepeatFilter filter = new RepeatFilter();

  @Test
  void letsARepeatedFaultThroughAFewTimesEachMinute() {
    long passed =
        IntStream.range(0, 100)
            .filter(i -> passes("[Client id=c" + i + "] node " + i + " is away", i))
            .count();

    assertThat(passed).isEqualTo(RepeatFilter.ALLOWED);
    assertThat(passes("another fault", 100)).isTrue();
    assertThat(passes("[Client id=c] node 1 is away", RepeatFilter.PERIOD_MILLIS)).isTrue();
  }

  private boolean passes(String message, long time) {
    LoggingEvent event = new LoggingEvent();
    event.setLoggerName("org.apache.kafka.clients.NetworkClient");
    event.setLevel(Level.WARN);
    event.setMessage(message);
    event.setTimeStamp(time);
    return filter.decide(event) != FilterReply.DENY;
  }
}
