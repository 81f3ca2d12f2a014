package io.krigestream.metrics;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Lets a log message through a few times a minute, so that a lasting fault cannot fill a disk. */
public final class RepeatFilter extends Filter<ILoggingEvent> {
  static final int ALLOWED = 3;
  static final long PERIOD_MILLIS = 60_000;
  private static final int MAX_KINDS = 1000;

  /** Kafka puts a client's name in brackets before the text, and formats some numbers in. */
  private static final Pattern VARYING = Pattern.compile("\\[[^\\]]*\\]|\\d+");

  /** The embedded broker says the first at every stop, and a clearer message follows the second. */
  private static final Pattern NOISE =
      Pattern.compile("close NetworkClient that has already been closed|^Failed to start Javalin");

  private final Map<String, Integer> counts = new HashMap<>();
  private long periodStart;

  @Override
  public synchronized FilterReply decide(ILoggingEvent event) {
    if (NOISE.matcher(String.valueOf(event.getMessage())).find()) {
      return FilterReply.DENY;
    }
    if (event.getTimeStamp() - periodStart >= PERIOD_MILLIS) {
      periodStart = event.getTimeStamp();
      counts.clear();
    }
    String kind = event.getLoggerName();
    if (counts.size() < MAX_KINDS) {
      kind += VARYING.matcher(String.valueOf(event.getMessage())).replaceAll("");
    }
    boolean own = event.getLoggerName().startsWith("io.krigestream");
    boolean routine = own && !event.getLevel().isGreaterOrEqual(Level.WARN);
    return routine || counts.merge(kind, 1, Integer::sum) <= ALLOWED
        ? FilterReply.NEUTRAL
        : FilterReply.DENY;
  }
}
