package io.krigestream.store;

/** Stored data that this release would misread. The service stops rather than skip it. */
public final class UnknownFormatException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnknownFormatException(int format) {
    super(
        "found data in format "
            + format
            + ", but this release reads format "
            + Encoder.FORMAT
            + "; run the later release that wrote it");
  }
}
