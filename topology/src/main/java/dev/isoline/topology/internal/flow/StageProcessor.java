package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StageKind;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.settings.StreamsSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;

/** The shell round one stage of the signal chain: its live state by bed, and their snapshots. */
public final class StageProcessor extends ContextualProcessor<byte[], Pass, byte[], Pass> {

  private final StageKind kind;
  private final Models models;
  private final Map<String, Stage> live = new HashMap<>();

  private StageProcessor(StageKind kind, Models models) {
    this.kind = kind;
    this.models = models;
  }

  public static ProcessorSupplier<byte[], Pass, byte[], Pass> supplier(
      StageKind kind, Models models) {
    return new ProcessorSupplier<>() {
      @Override
      public Processor<byte[], Pass, byte[], Pass> get() {
        return new StageProcessor(kind, models);
      }

      @Override
      public Set<StoreBuilder<?>> stores() {
        return Set.of(BedStore.builder(Nodes.stage(kind)));
      }
    };
  }

  @Override
  public void process(Record<byte[], Pass> record) {
    Pass pass = record.value();
    if (pass.fault == null && pass.stages.contains(kind)) {
      switch (pass.action) {
        case RUN, REPLAY -> run(pass);
        case SAVE -> save(pass);
        case UNLOAD -> live.remove(pass.bed.id);
        case FORGET -> {
          live.remove(pass.bed.id);
          store().put(Bytes.wrap(pass.bed.key), null);
        }
      }
    }
    context().forward(record);
  }

  /** Kafka Streams closes a task's processors whenever its transaction is aborted. */
  @Override
  public void close() {
    live.clear();
  }

  private void run(Pass pass) {
    if (pass.messages.isEmpty()) {
      return;
    }
    Stage stage = live.get(pass.bed.id);
    // A failure of the store is not the bed's, so it stays outside the try.
    byte[] stored = stage == null ? store().get(Bytes.wrap(pass.bed.key)) : null;
    try {
      if (stage == null) {
        stage = stored == null ? kind.create(models) : kind.restore(stored, models);
        live.put(pass.bed.id, stage);
      }
      List<Message> output = new ArrayList<>();
      Consumer<Message> next = output::add;
      for (Message message : pass.messages) {
        stage.accept(message, pass.bed.parameters, next);
      }
      pass.messages = output;
    } catch (RuntimeException | AssertionError e) {
      fail(pass, e);
    }
  }

  private void save(Pass pass) {
    Stage stage = live.get(pass.bed.id);
    if (stage == null) {
      return;
    }
    byte[] state;
    try {
      state = kind.save(stage);
      if (state.length > StreamsSettings.MAX_STATE_BYTES) {
        throw new IllegalStateException("its state has grown to " + state.length + " bytes");
      }
    } catch (RuntimeException | AssertionError e) {
      fail(pass, e);
      return;
    }
    store().put(Bytes.wrap(pass.bed.key), state);
  }

  private void fail(Pass pass, Throwable cause) {
    live.remove(pass.bed.id);
    pass.fault = new Pass.Fault(kind, cause);
  }

  private KeyValueStore<Bytes, byte[]> store() {
    return Objects.requireNonNull(context().getStateStore(Nodes.stage(kind)));
  }
}
