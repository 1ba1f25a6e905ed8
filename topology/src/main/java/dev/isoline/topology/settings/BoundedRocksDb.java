package dev.isoline.topology.settings;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Makes all stores of a process share one block cache, which their write buffers count against too.
 * Left alone, each store of each partition would take about 100 MB.
 */
public final class BoundedRocksDb implements RocksDBConfigSetter {

  static final String MEGABYTES = "topology.rocksdb.megabytes";

  private static final long WRITE_BUFFER_BYTES = 64 << 20;
  private static final long ARENA_BLOCK_BYTES = 64 << 10;
  private static final long MANIFEST_BYTES = 64 << 10;

  private record Budget(Cache cache, WriteBufferManager writeBuffers) {}

  /** By size in megabytes. Never closed: stores come and go for as long as the process lives. */
  private static final Map<Integer, Budget> BUDGETS = new ConcurrentHashMap<>();

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    Object megabytes = Objects.requireNonNull(configs.get(MEGABYTES));
    Budget budget =
        BUDGETS.computeIfAbsent(Integer.valueOf(megabytes.toString()), BoundedRocksDb::budget);
    var tables = (BlockBasedTableConfig) options.tableFormatConfig();
    tables.setBlockCache(budget.cache());
    tables.setCacheIndexAndFilterBlocks(true);
    options.setTableFormatConfig(tables);
    options.setWriteBufferManager(budget.writeBuffers());
    options.setWriteBufferSize(WRITE_BUFFER_BYTES);
    // Journal slots are written again and again at one size. In place, they fill no buffer.
    options.setInplaceUpdateSupport(true);
    options.setAllowConcurrentMemtableWrite(false);
    options.setArenaBlockSize(ARENA_BLOCK_BYTES);
    // The default reserves 4 MB of disk for each store, however empty.
    options.setManifestPreallocationSize(MANIFEST_BYTES);
  }

  @Override
  public void close(String storeName, Options options) {
    // Nothing here belongs to one store.
  }

  private static Budget budget(int megabytes) {
    long bytes = (long) megabytes << 20;
    Cache cache = new LRUCache(bytes);
    // Stores are read only when a bed is loaded, so most of the budget goes to writing.
    return new Budget(cache, new WriteBufferManager(bytes * 3 / 4, cache));
  }
}
