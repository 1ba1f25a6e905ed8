package dev.isoline.topology.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.schemas.avro.SampleChunk;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * One partition's {@link BedRecord}s, under {@code bed/<id>}, and their journals, under {@code
 * journal/<slot>/<id>}. A journal starts again at slot 0 after each snapshot and overwrites the
 * older entries, so it needs no deletes and its keys are few.
 */
public final class BedStore {

  public static final String NAME = "beds";

  private static final String BED = "bed/";
  private static final String JOURNAL = "journal/";

  private final KeyValueStore<Bytes, byte[]> store;

  public BedStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  /** A persistent, changelogged store of bytes. No key is written twice in one commit: no cache. */
  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
  }

  public static Bytes key(String text) {
    return Bytes.wrap(text.getBytes(UTF_8));
  }

  /** Hands over each bed's id and the bytes of its record. */
  public void forEachBed(BiConsumer<String, byte[]> action) {
    try (var beds = store.prefixScan(BED.getBytes(UTF_8), new ByteArraySerializer())) {
      beds.forEachRemaining(
          bed ->
              action.accept(new String(bed.key.get(), UTF_8).substring(BED.length()), bed.value));
    }
  }

  public void put(String bed, BedRecord record) {
    store.put(key(BED + bed), record.toBytes());
  }

  /** Returns the size of the entry. */
  public int journal(String bed, int slot, long snapshot, SampleChunk samples) {
    byte[] entry = JournalEntry.toBytes(snapshot, samples);
    store.put(slotKey(bed, slot), entry);
    return entry.length;
  }

  /** The bytes of every slot in order, whether its entry is current or not. */
  public List<byte[]> slots(String bed) {
    List<byte[]> entries = new ArrayList<>();
    byte[] entry;
    while ((entry = store.get(slotKey(bed, entries.size()))) != null) {
      entries.add(entry);
    }
    return entries;
  }

  /** Removes the slots from this one on. */
  public void trim(String bed, int firstSlot) {
    for (int slot = firstSlot; store.get(slotKey(bed, slot)) != null; slot++) {
      store.put(slotKey(bed, slot), null);
    }
  }

  public void remove(String bed) {
    trim(bed, 0);
    store.put(key(BED + bed), null);
  }

  private static Bytes slotKey(String bed, int slot) {
    return key(JOURNAL + slot + "/" + bed);
  }
}
