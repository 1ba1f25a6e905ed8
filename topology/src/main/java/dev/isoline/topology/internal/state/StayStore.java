package dev.isoline.topology.internal.state;

import static dev.isoline.topology.internal.state.BedStore.key;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition's stays under {@code stay/<id>}, and under {@code handover/<id>} what an ended stay
 * would take to another bed. Values are Avro single objects. The schemas that wrote them are kept
 * under {@code schema/<fingerprint>}, so any later release reads them without the registry.
 */
public final class StayStore {

  public static final String NAME = "stays";

  private static final String STAY = "stay/";
  private static final String HANDOVER = "handover/";
  private static final String SCHEMA = "schema/";
  private static final Bytes IN_USE = key("in-use");

  private final KeyValueStore<Bytes, byte[]> store;
  private final BinaryMessageDecoder<StayState> stays = StayState.createDecoder(this::schema);
  private final BinaryMessageDecoder<BedCommand> handovers = BedCommand.createDecoder(this::schema);

  public StayStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    for (Schema schema : List.of(StayState.getClassSchema(), BedCommand.getClassSchema())) {
      store.put(
          key(SCHEMA + SchemaNormalization.parsingFingerprint64(schema)),
          schema.toString().getBytes(UTF_8));
    }
  }

  /** True once for each partition: on a new installation, or on the state of release 0.1.0. */
  public boolean takeIntoUse() {
    return store.putIfAbsent(IN_USE, new byte[] {1}) == null;
  }

  /** Hands over each stay's id and its bytes, for {@link #read}. */
  public void forEachStay(BiConsumer<String, byte[]> action) {
    try (var all = store.prefixScan(STAY.getBytes(UTF_8), new ByteArraySerializer())) {
      all.forEachRemaining(
          stay ->
              action.accept(
                  new String(stay.key.get(), UTF_8).substring(STAY.length()), stay.value));
    }
  }

  public StayState read(byte[] stay) {
    return inMemory(() -> stays.decode(stay));
  }

  public void put(StayState stay) {
    store.put(key(STAY + stay.getId()), bytes(inMemory(stay::toByteBuffer)));
  }

  public void keepHandover(String id, BedCommand handover) {
    store.put(key(HANDOVER + id), bytes(inMemory(handover::toByteBuffer)));
  }

  public @Nullable BedCommand handover(String id) {
    byte[] stored = store.get(key(HANDOVER + id));
    return stored == null ? null : inMemory(() -> handovers.decode(stored));
  }

  /** The handovers among the entries of a store's changelog, by stay. */
  public static Map<String, BedCommand> handoversIn(Map<String, byte[]> entries) {
    var decoder =
        BedCommand.createDecoder(fingerprint -> parsed(entries.get(SCHEMA + fingerprint)));
    Map<String, BedCommand> found = new HashMap<>();
    entries.forEach(
        (key, stored) -> {
          if (key.startsWith(HANDOVER)) {
            found.put(key.substring(HANDOVER.length()), inMemory(() -> decoder.decode(stored)));
          }
        });
    return found;
  }

  public void remove(String id) {
    store.put(key(STAY + id), null);
    store.put(key(HANDOVER + id), null);
  }

  private @Nullable Schema schema(long fingerprint) {
    return parsed(store.get(key(SCHEMA + fingerprint)));
  }

  private static @Nullable Schema parsed(byte @Nullable [] text) {
    return text == null ? null : new Schema.Parser().parse(new String(text, UTF_8));
  }

  private interface Coding<T> {
    T run() throws IOException;
  }

  private static <T> T inMemory(Coding<T> coding) {
    try {
      return coding.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }
}
