package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Detector;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.Message.Detected;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the R marks of a run with the detector that the parameters choose.
 *
 * <p>When the choice changes, both detectors run for a few seconds. The old one answers up to the
 * handover and the new one, which has learned by then, from there on. Their shares overlap a
 * little, so a beat that they mark on different sides of the handover is given once.
 */
public final class QrsStage implements Stage {

  private static final int MIN_RR = MarkList.MIN_RR;
  private static final int HANDOVER_AFTER = SampleCounts.ofMillis(3000);
  private static final int OVERLAP = MIN_RR / 2;

  private final Models models;
  private @Nullable Running current;
  private @Nullable Running successor;
  private long[] successorMarks = {};
  private long handoverIndex;
  private long endIndex;
  private long settledIndex;
  private long lastMark = -MIN_RR;

  private record Running(DetectorKind kind, Detector detector) {}

  public QrsStage(Models models) {
    this.models = models;
  }

  public QrsStage(StateReader in, Models models) {
    this.models = models;
    if (in.version() == 1) {
      in.readInt(); // version 1 repeated its number here
    }
    current = restore(in, models);
    successor = restore(in, models);
    successorMarks = in.readLongs();
    handoverIndex = in.readLong();
    endIndex = in.readLong();
    settledIndex = in.readLong();
    lastMark = in.readLong();
  }

  /** The R marks of one whole run. */
  public static long[] detect(Iterable<Block> blocks, ParameterSet parameters, Models models) {
    var stage = new QrsStage(models);
    var marks = LongStream.builder();
    for (Block block : blocks) {
      Arrays.stream(stage.advance(block, parameters).rIndexes()).forEach(marks);
    }
    Arrays.stream(stage.finish(parameters).rIndexes()).forEach(marks);
    return marks.build().toArray();
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Block block) {
      next.accept(block);
      next.accept(advance(block, parameters));
      return;
    }
    if (message instanceof Message.RunEnd) {
      next.accept(finish(parameters));
      reset();
    } else if (message instanceof Message.RunStart) {
      reset();
    }
    next.accept(message);
  }

  private Detected advance(Block block, ParameterSet parameters) {
    DetectorKind chosen = DetectorKind.chosenBy(parameters);
    int leads = block.microvolts().length;
    if (current == null) {
      current = new Running(chosen, chosen.create(leads, models));
    } else if (successor == null && chosen != current.kind()) {
      successor = new Running(chosen, chosen.create(leads, models));
      handoverIndex = block.first() + HANDOVER_AFTER;
    }
    endIndex = block.first() + block.length();

    var marks = new MarkList();
    current.detector().accept(block, parameters, mark -> offerCurrent(mark, marks));
    if (successor != null) {
      successor.detector().accept(block, parameters, this::holdForHandover);
      if (current.detector().settledIndex() >= handoverIndex + OVERLAP) {
        current = successor;
        handOver(marks);
      }
    }
    long settled = current.detector().settledIndex();
    if (successor != null) {
      settled = Math.min(settled, handoverIndex - OVERLAP);
    }
    settled = Math.max(Math.min(settled, endIndex), endIndex - Detected.MAX_LAG);
    settledIndex = Math.max(settledIndex, settled);
    return new Detected(marks.toArray(), settledIndex);
  }

  private Detected finish(ParameterSet parameters) {
    var marks = new MarkList();
    if (current != null) {
      current.detector().finish(parameters, mark -> offerCurrent(mark, marks));
    }
    if (successor != null) {
      successor.detector().finish(parameters, this::holdForHandover);
      handOver(marks);
    }
    return new Detected(marks.toArray(), endIndex);
  }

  private void offerCurrent(long mark, MarkList marks) {
    if (successor == null || mark < handoverIndex + OVERLAP) {
      offer(mark, marks);
    }
  }

  private void offer(long mark, MarkList marks) {
    if (mark >= settledIndex && mark >= lastMark + MIN_RR && mark < endIndex) {
      marks.accept(mark);
      lastMark = mark;
    }
  }

  private void holdForHandover(long mark) {
    if (mark >= handoverIndex - OVERLAP) {
      successorMarks = Arrays.copyOf(successorMarks, successorMarks.length + 1);
      successorMarks[successorMarks.length - 1] = mark;
    }
  }

  private void handOver(MarkList marks) {
    for (long mark : successorMarks) {
      offer(mark, marks);
    }
    successor = null;
    successorMarks = new long[0];
    settledIndex = Math.max(settledIndex, Math.min(handoverIndex - OVERLAP, endIndex));
  }

  private void reset() {
    current = null;
    successor = null;
    successorMarks = new long[0];
    handoverIndex = 0;
    endIndex = 0;
    settledIndex = 0;
    lastMark = -MIN_RR;
  }

  @Override
  public void save(StateWriter out) {
    save(current, out);
    save(successor, out);
    out.writeLongs(successorMarks).writeLong(handoverIndex);
    out.writeLong(endIndex).writeLong(settledIndex).writeLong(lastMark);
  }

  private static void save(@Nullable Running running, StateWriter out) {
    out.writeBoolean(running != null);
    if (running != null) {
      running.detector().save(out.writeString(running.kind().name()));
    }
  }

  private static @Nullable Running restore(StateReader in, Models models) {
    if (!in.readBoolean()) {
      return null;
    }
    DetectorKind kind = DetectorKind.valueOf(in.readString());
    return new Running(kind, kind.restore(in, models));
  }
}
