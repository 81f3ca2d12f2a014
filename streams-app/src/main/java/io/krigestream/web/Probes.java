package io.krigestream.web;

/** What the running service says of itself. Any thread may ask. */
public interface Probes {
  /** False when only a restart can help. */
  boolean live();

  /** Whether readings are being processed. */
  boolean ready();

  /** All metrics, in Prometheus's text format. */
  String metrics();
}
