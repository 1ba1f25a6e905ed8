package dev.isoline.topology.internal.parameters;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.topic.SchemaIdHeader;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;
import dev.isoline.topology.internal.runtime.WaitingCodec;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the set in force for each scope in the global store. The store is in memory and is rebuilt
 * through this processor at every start, so a set that was refused once is refused again.
 */
public final class ParameterProcessor implements Processor<String, byte[], Void, Void> {

  static final String STORE = "parameters";

  private final WaitingCodec codec;
  private final ActiveSets sets;
  private final Models models;
  private final Consumer<RefusedSet> refusals;
  private @Nullable ProcessorContext<Void, Void> context;

  public ParameterProcessor(
      WaitingCodec codec, ActiveSets sets, Models models, Consumer<RefusedSet> refusals) {
    this.codec = codec;
    this.sets = sets;
    this.models = models;
    this.refusals = refusals;
  }

  public static StoreBuilder<KeyValueStore<String, byte[]>> store() {
    return Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
        .withLoggingDisabled();
  }

  @Override
  public void init(ProcessorContext<Void, Void> newContext) {
    context = newContext;
  }

  @Override
  public void process(Record<String, byte[]> record) {
    ProcessorContext<Void, Void> current = Objects.requireNonNull(context);
    String key = Objects.requireNonNullElse(record.key(), "");
    long offset = current.recordMetadata().map(RecordMetadata::offset).orElse(-1L);
    take(key, SchemaIdHeader.join(record.headers(), record.value()))
        .ifPresent(
            reason -> refusals.accept(new RefusedSet(key, offset, record.timestamp(), reason)));
    String scope = Scopes.ofKey(key);
    KeyValueStore<String, byte[]> store = current.getStateStore(STORE);
    store.put(
        scope,
        sets.of(scope)
            .map(set -> StoredSets.write(ParameterRecords.toSet(set), new StateWriter()).toBytes())
            .orElse(null));
  }

  private Optional<String> take(String key, byte @Nullable [] value) {
    try {
      ParameterRecord record = value == null ? null : codec.decode(Topic.PARAMETERS, value);
      if (record != null) {
        ParameterSet set = ParameterRecords.checked(key, record);
        codec.patiently(() -> ParameterRecords.loaded(set, models));
      }
      return sets.accept(key, record);
    } catch (UndecodableException | IllegalArgumentException e) {
      sets.refuse(key);
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }
}
