package dev.isoline.topology.internal.flow;

import dev.isoline.topology.internal.state.BedStore;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The first processor. Kafka Streams closes it when a transaction is aborted or the task moves, and
 * may open it again on the restored stores, so nothing in memory outlives {@link #close}.
 */
public final class IntakeProcessor implements Processor<byte[], byte[], byte[], Object> {

  private static final Duration SILENCE_CHECK = Duration.ofSeconds(1);

  private record Opened(PartitionIntake intake, Cancellable silenceCheck) {}

  private final Wiring wiring;
  private @Nullable Opened opened;

  private IntakeProcessor(Wiring wiring) {
    this.wiring = wiring;
  }

  public static ProcessorSupplier<byte[], byte[], byte[], Object> supplier(Wiring wiring) {
    return new ProcessorSupplier<>() {
      @Override
      public Processor<byte[], byte[], byte[], Object> get() {
        return new IntakeProcessor(wiring);
      }

      @Override
      public Set<StoreBuilder<?>> stores() {
        return Set.of(BedStore.builder(BedStore.NAME));
      }
    };
  }

  @Override
  public void init(ProcessorContext<byte[], Object> context) {
    close();
    var intake = new PartitionIntake(context, wiring);
    opened =
        new Opened(
            intake,
            context.schedule(
                SILENCE_CHECK, PunctuationType.WALL_CLOCK_TIME, now -> intake.checkSilence()));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Objects.requireNonNull(opened).intake().accept(record);
  }

  @Override
  public void close() {
    if (opened != null) {
      opened.silenceCheck().cancel();
      opened.intake().close();
      opened = null;
    }
  }
}
