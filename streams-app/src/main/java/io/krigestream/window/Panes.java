package io.krigestream.window;

import io.krigestream.store.Store;
import io.krigestream.time.Timeline;
import io.krigestream.wire.Decoder;
import io.krigestream.wire.Encoder;
import io.krigestream.wire.StoredReading;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A field's stored readings. A pane is one {@code step} of event time, named by its end, and a
 * window is a run of panes, so hopping windows store each reading once.
 *
 * <p>A pane is a log, appended to in small blocks. The store's cache then writes a block once per
 * commit, where a key for each reading would cost a changelog record for each reading.
 */
public final class Panes {
  private static final int BLOCK_BYTES = 2048;

  /** A backfill can have a year of panes waiting, of which few are still being filled. */
  private static final int MAX_TAILS = 256;

  private static final int SKIMMED_BYTES = 4 * BLOCK_BYTES;

  private static final class Pane {
    int blocks;
    long bytes;

    /** Its windows cannot be full until {@code addedBytes} has reached this. */
    long roomUntil;

    /** Whether only its first blocks have been counted. */
    boolean skimmed;
  }

  /** The block of a pane that is being filled. */
  private record Tail(String key, int format, Encoder block) {}

  private final Store store;
  private final String prefix;
  private final NavigableMap<Long, Pane> panes = new TreeMap<>();
  private final Map<Long, Tail> tails = new LinkedHashMap<>();
  private final Map<String, Encoder> unsaved = new LinkedHashMap<>();
  private long totalBytes;
  private long addedBytes;

  /**
   * Takes up the stored panes.
   *
   * @param keptThrough the panes up to this are only kept for revisions; to read them all could
   *     outlast a transaction, so a large one is read through when it is first needed
   */
  Panes(Store store, String prefix, long keptThrough) {
    this.store = store;
    this.prefix = prefix;
    Deque<String> starts = new ArrayDeque<>(List.of(prefix));
    while (!starts.isEmpty()) {
      store.scanFrom(
          prefix,
          starts.remove(),
          (key, block) -> {
            long end = count(key, block);
            Pane pane = pane(end);
            pane.skimmed = end <= keptThrough && pane.bytes > SKIMMED_BYTES;
            if (pane.skimmed) {
              // A zero is the character after the slash, so this comes after all of the pane's
              // keys.
              starts.add(prefix + end + "0");
            }
            return !pane.skimmed;
          });
    }
  }

  /** The ends of the panes that hold readings; a live view. */
  public NavigableSet<Long> ends() {
    return panes.navigableKeySet();
  }

  /** The stored size of the panes that end after a time. */
  public long bytesAfter(long end) {
    return totalBytes
        - panes.headMap(end, true).values().stream().mapToLong(pane -> pane.bytes).sum();
  }

  /** The stored size of the panes that end after {@code start} and no later than {@code end}. */
  long bytesBetween(long start, long end) {
    return panes.subMap(start, false, end, true).keySet().stream()
        .mapToLong(paneEnd -> counted(paneEnd).bytes)
        .sum();
  }

  /** Whether any window that holds a pane has {@code limit} bytes of readings. */
  public boolean full(long end, Timeline timeline, long limit) {
    Pane pane = panes.get(end);
    if (totalBytes < limit || (pane != null && addedBytes < pane.roomUntil)) {
      return false;
    }
    // Slides a window over the panes from the earliest that can share one with this pane.
    long bytes = 0;
    long fullest = 0;
    Deque<Map.Entry<Long, Pane>> inWindow = new ArrayDeque<>();
    for (Map.Entry<Long, Pane> next :
        panes.subMap(timeline.start(end), false, timeline.lastEnd(end - 1), true).entrySet()) {
      inWindow.add(next);
      bytes += next.getValue().bytes;
      while (inWindow.element().getKey() <= timeline.start(next.getKey())) {
        bytes -= inWindow.remove().getValue().bytes;
      }
      fullest = Math.max(fullest, bytes);
    }
    if (pane != null) {
      pane.roomUntil = addedBytes + limit - fullest;
    }
    return fullest >= limit;
  }

  void add(long end, StoredReading entry) {
    append(end, entry);
    save();
  }

  /** Adds a reading, which reaches the store at the next {@link #save}. Read nothing until then. */
  public void append(long end, StoredReading entry) {
    Pane pane = pane(end);
    Tail tail = tails.get(end);
    if (tail == null || tail.block().size() >= BLOCK_BYTES || tail.format() < entry.format()) {
      tail = new Tail(key(end, pane.blocks++), entry.format(), Encoder.versioned(entry.format()));
      tails.put(end, tail);
      if (tails.size() > MAX_TAILS) {
        tails.remove(tails.keySet().iterator().next());
      }
    }
    int before = tail.block().size();
    entry.write(tail.block());
    int added = tail.block().size() - before;
    pane.bytes += added;
    totalBytes += added;
    addedBytes += added;
    unsaved.put(tail.key(), tail.block());
  }

  /** Writes each block that has been appended to. */
  public void save() {
    unsaved.forEach((key, block) -> store.put(key, block.toBytes()));
    unsaved.clear();
  }

  /** The blocks of the panes that end after {@code start} and no later than {@code end}. */
  public List<byte[]> blocks(long start, long end) {
    List<byte[]> blocks = new ArrayList<>();
    panes
        .subMap(start, false, end, true)
        .keySet()
        .forEach(
            paneEnd -> {
              for (int block = 0; block < counted(paneEnd).blocks; block++) {
                blocks.add(store.require(key(paneEnd, block)));
              }
            });
    return blocks;
  }

  /** A pane's readings. A block is read only when the stream gets to it. */
  public Stream<StoredReading> entries(long end) {
    return IntStream.range(0, counted(end).blocks)
        .mapToObj(block -> store.require(key(end, block)))
        .flatMap(block -> entries(List.of(block)).stream());
  }

  /** Takes the newest readings out of a pane, and drops the pane once it is empty. */
  public List<StoredReading> removeLastBlock(long end) {
    Pane pane = Objects.requireNonNull(panes.get(end));
    String key = key(end, --pane.blocks);
    byte[] block = store.require(key);
    store.delete(key);
    tails.remove(end);
    long removed = Math.min(pane.bytes, block.length);
    pane.bytes -= removed;
    totalBytes -= removed;
    if (pane.blocks == 0) {
      drop(end);
    }
    return entries(List.of(block));
  }

  /** Decodes blocks, on any thread. */
  public static List<StoredReading> entries(List<byte[]> blocks) {
    List<StoredReading> entries = new ArrayList<>();
    for (byte[] block : blocks) {
      Decoder in = Decoder.versioned(block);
      while (in.hasMore()) {
        entries.add(StoredReading.read(in));
      }
    }
    return entries;
  }

  void drop(long end) {
    tails.remove(end);
    Pane pane = panes.remove(end);
    totalBytes -= pane == null ? 0 : pane.bytes;
    for (int block = 0; pane != null && block < pane.blocks; block++) {
      store.delete(key(end, block));
    }
  }

  /**
   * Drops the oldest panes until about so many blocks have gone, and tells whether that was all.
   */
  boolean dropThrough(long end, int blocks) {
    int left = blocks;
    while (!panes.isEmpty() && panes.firstKey() <= end) {
      if (left <= 0) {
        return false;
      }
      left -= counted(panes.firstKey()).blocks;
      drop(panes.firstKey());
    }
    return true;
  }

  /** Counts a stored block, and gives the end of its pane. */
  private long count(String key, byte[] block) {
    int slash = key.lastIndexOf('/');
    long end = Long.parseLong(key.substring(prefix.length(), slash));
    Pane pane = pane(end);
    pane.blocks = Math.max(pane.blocks, Integer.parseInt(key.substring(slash + 1)) + 1);
    pane.bytes += block.length;
    totalBytes += block.length;
    return end;
  }

  /** A pane that exists, with all its blocks counted. */
  private Pane counted(long end) {
    Pane pane = Objects.requireNonNull(panes.get(end));
    if (pane.skimmed) {
      pane.skimmed = false;
      totalBytes -= pane.bytes;
      pane.bytes = 0;
      store.scan(prefix + end + "/", this::count);
    }
    return pane;
  }

  private Pane pane(long end) {
    return panes.computeIfAbsent(end, unused -> new Pane());
  }

  private String key(long end, int block) {
    return prefix + end + "/" + block;
  }
}
