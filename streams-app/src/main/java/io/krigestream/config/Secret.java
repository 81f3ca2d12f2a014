package io.krigestream.config;

/**
 * A value that is never printed whole.
 *
 * @param visible how many of its first characters may be
 */
record Secret(String text, int visible) {
  Secret(String text) {
    this(text, 0);
  }

  @Override
  public String toString() {
    return visible > 0 && visible == text.length() ? text : text.substring(0, visible) + "********";
  }
}
