package io.krigestream.topology;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** Makes all stores of a process share one budget of native memory, not about 100 MB each. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
  static {
    RocksDB.loadLibrary();
  }

  private static final long MEGABYTE = 1 << 20;
  private static final Cache CACHE = new LRUCache(128 * MEGABYTE);
  private static final WriteBufferManager WRITE_BUFFERS =
      new WriteBufferManager(64 * MEGABYTE, CACHE);

  @Override
  public void setConfig(String store, Options options, Map<String, Object> configs) {
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    options.setTableFormatConfig(table.setBlockCache(CACHE).setCacheIndexAndFilterBlocks(true));
    options.setWriteBufferManager(WRITE_BUFFERS);
    options.setWriteBufferSize(8 * MEGABYTE);
    options.setMaxManifestFileSize(4 * MEGABYTE);
    options.setKeepLogFileNum(2);
  }

  @Override
  public void close(String store, Options options) {
    // The cache and the write buffers belong to the process, not to one store.
  }
}
