package io.krigestream.kafka;

/** Kafka could not be reached, or refused. The message is meant for the operator. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message, Throwable cause) {
    super(message, cause);
  }
}
