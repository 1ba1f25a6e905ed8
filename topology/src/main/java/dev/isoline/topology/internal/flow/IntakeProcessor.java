package dev.isoline.topology.internal.flow;

import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.internal.state.StayStore;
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

  private final Wiring wiring;
  private final Receipts receipts;
  private @Nullable ProcessorContext<byte[], Object> context;
  private @Nullable Cancellable silenceCheck;
  private @Nullable PartitionIntake intake;

  private IntakeProcessor(Wiring wiring, Receipts receipts) {
    this.wiring = wiring;
    this.receipts = receipts;
  }

  public static ProcessorSupplier<byte[], byte[], byte[], Object> supplier(
      Wiring wiring, Receipts receipts) {
    return new ProcessorSupplier<>() {
      @Override
      public Processor<byte[], byte[], byte[], Object> get() {
        return new IntakeProcessor(wiring, receipts);
      }

      @Override
      public Set<StoreBuilder<?>> stores() {
        return Set.of(BedStore.builder(BedStore.NAME), BedStore.builder(StayStore.NAME));
      }
    };
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    close();
    context = newContext;
    silenceCheck =
        newContext.schedule(
            SILENCE_CHECK, PunctuationType.WALL_CLOCK_TIME, now -> intake().checkSilence());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    intake().accept(record);
  }

  @Override
  public void close() {
    if (silenceCheck != null) {
      silenceCheck.cancel();
      silenceCheck = null;
    }
    if (intake != null) {
      intake.close();
      intake = null;
    }
  }

  /** Made at first use, because reading the beds may reset one, and init may not forward. */
  private PartitionIntake intake() {
    if (intake == null) {
      intake = new PartitionIntake(Objects.requireNonNull(context), wiring, receipts);
    }
    return intake;
  }
}
