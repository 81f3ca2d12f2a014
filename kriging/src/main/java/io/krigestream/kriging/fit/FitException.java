package io.krigestream.kriging.fit;

/** The readings do not determine a covariance. The message is for the field's operator. */
final class FitException extends RuntimeException {
  private static final long serialVersionUID = 1;

  FitException(String message) {
    super(message);
  }
}
