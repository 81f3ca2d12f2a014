package io.krigestream.config;

/** A value that is never printed. */
record Secret(String text) {
  @Override
  public String toString() {
    return Section.MASK;
  }
}
