package io.krigestream.web;

/** Where the board's records come from. */
interface Feed extends AutoCloseable {
  /** Whether the brokers answer. */
  boolean connected();

  /** Notes that somebody is looking, and returns when the board is up to date for them. */
  void attend();

  /** A new reader of the topics, which the caller closes. */
  TopicLog log();

  @Override
  void close();
}
