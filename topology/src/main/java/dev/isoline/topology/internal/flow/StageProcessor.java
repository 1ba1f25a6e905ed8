package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.settings.StreamsSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;

/** The shell round one stage of the signal chain: its live state by bed, and their snapshots. */
public final class StageProcessor extends ContextualProcessor<byte[], Batch, byte[], Batch> {

  private final StageKind kind;
  private final Models models;
  private final Map<String, Stage> live = new HashMap<>();

  private StageProcessor(StageKind kind, Models models) {
    this.kind = kind;
    this.models = models;
  }

  public static ProcessorSupplier<byte[], Batch, byte[], Batch> supplier(
      StageKind kind, Models models) {
    return new ProcessorSupplier<>() {
      @Override
      public Processor<byte[], Batch, byte[], Batch> get() {
        return new StageProcessor(kind, models);
      }

      @Override
      public Set<StoreBuilder<?>> stores() {
        return Set.of(BedStore.builder(Nodes.stage(kind)));
      }
    };
  }

  @Override
  public void process(Record<byte[], Batch> record) {
    Batch batch = record.value();
    boolean acts = batch.fault() == null && batch.stages().contains(kind);
    context().forward(acts ? record.withValue(act(batch, Bytes.wrap(record.key()))) : record);
  }

  /** Kafka Streams closes a task's processors whenever its transaction is aborted. */
  @Override
  public void close() {
    live.clear();
  }

  private Batch act(Batch batch, Bytes key) {
    return switch (batch.action()) {
      case RUN, REPLAY -> batch.messages().isEmpty() ? batch : run(batch, key);
      case SAVE -> save(batch, key);
      case EXPORT -> {
        byte[] stored = store().get(key);
        yield stored == null ? batch : batch.with(kind, stored);
      }
      case IMPORT -> {
        live.remove(batch.bed());
        store().put(key, batch.states().get(kind));
        yield batch;
      }
      case UNLOAD, FORGET -> {
        live.remove(batch.bed());
        if (batch.action() == Batch.Action.FORGET) {
          store().put(key, null);
        }
        yield batch;
      }
    };
  }

  private Batch run(Batch batch, Bytes key) {
    Stage stage = live.get(batch.bed());
    // A failure of the store is not the bed's, so it stays outside the try.
    byte[] stored = stage == null ? store().get(key) : null;
    try {
      if (stage == null) {
        stage = stored == null ? kind.create(models) : kind.restore(stored, models);
        live.put(batch.bed(), stage);
      }
      List<Message> output = new ArrayList<>();
      for (Message message : batch.messages()) {
        stage.accept(message, batch.parameters(), output::add);
      }
      return batch.with(output);
    } catch (RuntimeException | AssertionError e) {
      return fail(batch, e);
    }
  }

  private Batch save(Batch batch, Bytes key) {
    Stage stage = live.get(batch.bed());
    if (stage == null) {
      return batch;
    }
    byte[] state;
    try {
      state = kind.save(stage);
      if (state.length > StreamsSettings.MAX_STATE_BYTES) {
        throw new IllegalStateException("its state has grown to " + state.length + " bytes");
      }
    } catch (RuntimeException | AssertionError e) {
      return fail(batch, e);
    }
    store().put(key, state);
    return batch;
  }

  private Batch fail(Batch batch, Throwable cause) {
    live.remove(batch.bed());
    return batch.failed(kind, cause);
  }

  private KeyValueStore<Bytes, byte[]> store() {
    return Objects.requireNonNull(context().getStateStore(Nodes.stage(kind)));
  }
}
