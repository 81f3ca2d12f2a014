package io.krigestream.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over a file of readings, of either kind. */
interface RowSource extends AutoCloseable {
  /** The next row, or null after the last. */
  @Nullable Line next();

  /** Divides a row by time, as cheaply as can be, and throws if it shows a fault of the file. */
  List<Piece> pieces(Line line);

  /** What a row holds; at least one candidate. */
  List<Candidate> candidates(Line line);

  /** How many of the file's bytes have been read. */
  long position();

  @Override
  void close();
}
