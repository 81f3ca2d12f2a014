package io.krigestream.input;

import org.jspecify.annotations.Nullable;

/** One pass over the records of a file. */
interface Records extends AutoCloseable {
  /** The next record, or null after the last. */
  @Nullable Line next();

  /** How many of the file's bytes have been read. */
  long position();

  @Override
  void close();
}
